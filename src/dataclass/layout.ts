import type { Specification } from "./field.js";

/** An instance, as the runtime reads and writes it. */
export type Instance = Record<string, unknown>;

export interface DataclassOptions {
  /** Fields cannot be written once `postInit` has run. */
  frozen?: boolean;
  /** The fields that this class declares go in the keyword object. */
  kwOnly?: boolean;
  /** `equals` compares fields, not identity. On by default. */
  eq?: boolean;
  /** `compareTo` compares fields in order. */
  order?: boolean;
}

export interface FieldInfo {
  readonly name: string;
  /** The name that a caller uses: the alias, if there is one. */
  readonly argument: string;
  readonly kwOnly: boolean;
  readonly init: boolean;
}

export interface Field extends FieldInfo {
  /** Unknown where there is no initializer, since `x!: T` and `x?: T` compile to the same code. */
  readonly required?: boolean;
  readonly converter?: Specification["converter"];
}

export interface Deriver {
  target: string;
  from: string[];
  method: string;
  isStatic: boolean;
}

/** What only an instance can tell about its class. */
export interface Shape {
  fields: Field[];
  /** Indexes into `fields`. */
  positional: number[];
  byArgument: Map<string, number>;
  sentinels: string[];
  derivers: Deriver[];
}

export interface Layout extends DataclassOptions {
  parent?: Layout;
  /** This class or an ancestor has a constructor of its own. */
  customised: boolean;
  /** Set by the first construction. */
  shape?: Shape;
}

export const LAYOUT: unique symbol = Symbol();

export interface Class {
  new (...args: unknown[]): Instance;
  [LAYOUT]?: Layout;
}

export function fail(owner: { name: string }, problem: string): never {
  throw new TypeError(`${owner.name || "(anonymous)"}: ${problem}`);
}

/** The layout of a class, or of its nearest decorated ancestor. */
export function layoutOf(owner: Function): Layout {
  return (owner as Class)[LAYOUT] ?? fail(owner, "not a data class; use the class that dataclass returns");
}

export function isData(value: unknown): value is Instance & { equals(other: unknown): boolean; compareTo(other: unknown): number } {
  return typeof value === "object" && !!(value?.constructor as Class | undefined)?.[LAYOUT];
}

export function fieldsOf(instance: object): Field[] {
  return layoutOf(instance.constructor).shape!.fields;
}
