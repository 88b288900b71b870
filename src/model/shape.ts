import type { Node } from "typescript/ast";
import type { Value } from "../evaluate/values.js";
import type { Facts } from "../transforms/facts.js";
import type { Transform } from "../transforms/transform.js";
import type { ClassInfo } from "./class-info.js";
import type { MemberInfo } from "./members.js";

export interface Specifier {
  node: Node;
  /** The expressions given for its options. */
  options: Map<string, Node>;
}

export interface FieldInfo {
  name: string;
  argument: string;
  /** Its declaration: a member, an entry of an object, or the call that implies it. */
  node: Node;
  declaredIn: string;
  member?: MemberInfo;
  init: boolean;
  kwOnly: boolean;
  /** Absent where it cannot be known, as in a declaration file. */
  hasDefault?: boolean;
  /** The default is a value to derive other fields from, which that of a `?` is not. */
  defaultIsValue?: boolean;
  specifier?: Specifier;
  facts: Facts;
  /** The value that a key source gives it. */
  value?: Value;
}

/** A class as one transform sees it. Options that cannot be known are absent. */
export interface Shape {
  transform: Transform;
  /** The class that the transform was applied to: this one, or the ancestor that it inherits the fields from. */
  owner: ClassInfo;
  /** Where it was applied. */
  site: Node;
  fields: FieldInfo[];
  /** The list of fields, or their places in a call, cannot be known in full. */
  open: boolean;
  frozen?: boolean;
  eq?: boolean;
  order?: boolean;
  init?: boolean;
  classFacts: Facts;
}

/** The part of a shape that a class with no declaration has too. */
export type Outline = Pick<Shape, "transform" | "site" | "fields" | "open" | "classFacts">;

export const fieldNamed = (shape: Pick<Shape, "fields">, name: string): FieldInfo | undefined =>
  shape.fields.find((field) => field.name === name);
