import type { Node } from "typescript/ast";
import type { Condition } from "../../evaluate/paths.js";
import type { Questions } from "../../evaluate/questions.js";
import type { Guard, Pass } from "../../evaluate/run.js";
import type { Lock, Loop, ObjectValue, Value } from "../../evaluate/values.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import type { MemberInfo } from "../members.js";
import type { Shape } from "../shape.js";

interface Taken {
  node: Node;
  /** The class whose part of the construction is running. */
  owner: ClassInfo;
  /** The paths that take it during the construction; none if it runs afterwards. */
  path: Condition;
  guard: Guard;
  /** The loops in progress. */
  passes: readonly Pass[];
  /** The calls in progress, outermost first. */
  calls: readonly { fn: Node; site: Node }[];
}

export interface Store extends Taken {
  kind: "define" | "assign";
  key: string;
  value: Value;
  /** The member that this step sets up. */
  member?: MemberInfo;
  /** The key was not on the instance before. */
  adds: boolean;
  /** It leaves the key without a value, which is meant to come later: the bare field for a parameter property, say. */
  resets?: boolean;
  /** The library that stores it, once the constructor has returned. */
  suppliedBy?: string;
  /** A setter on the prototype took the value. */
  bySetter?: boolean;
  /** It is one entry of a shared object that is being copied. */
  fromShared?: boolean;
}

export interface Copy extends Taken {
  kind: "copy";
  /** The pass over the argument's keys. A declared transform copies without one. */
  loop?: Loop;
  /** The transform that says which keys it can carry. */
  shape?: Shape;
  /** Values are stored as they are passed. */
  verbatim: boolean;
  defines: boolean;
  /** The own keys at the time. */
  existing: ReadonlySet<string>;
}

/** Code that was not followed may have stored a key, or any key. */
export interface Exposure {
  key?: string;
  /** Whether the code stores what the caller passed, or was only given the instance. */
  by: "copy" | "arguments" | "instance";
  /** The class whose part of the construction was running. */
  layer: ClassInfo;
  path: Condition;
}

export interface Read extends Taken {
  kind: "read";
  key: string;
  /** Nothing can have given it a value yet. */
  blank: boolean;
  /** No step has given it a value, but these may have. */
  exposures: readonly Exposure[];
  /** It is inside a `try` that has a `catch`. */
  caught: boolean;
  /** The step whose value it surely sees. */
  sees?: Store;
}

export interface Removal extends Taken {
  kind: "delete";
  key?: string;
}

export interface Locking extends Taken {
  kind: "lock";
  how: Lock;
  shape?: Shape;
}

export interface Activation extends Taken {
  kind: "observe";
  library: LibraryTransform;
  covers: "all" | "listed" | "added";
  map?: Value;
  existing: ReadonlySet<string>;
  /** Keys that cannot be listed may exist too. */
  othersMayExist: boolean;
}

/** Code that cannot be read gets the instance: a base constructor, or a function. */
export interface Escape extends Taken {
  kind: "escape";
  to: "base" | "function";
  withArguments: boolean;
}

export type Step = Store | Copy | Read | Removal | Locking | Activation | Escape;

/** What the caller passed is stored in an object that all constructions share. */
export interface SharedWrite {
  object: ObjectValue;
  /** Absent where all the keys of the argument are copied. */
  key?: string;
  node: Node;
  calls: Taken["calls"];
}

export interface Timeline {
  steps: readonly Step[];
  /** Compares the paths of its steps. */
  paths: Questions;
  /** The paths that throw. */
  lost: Condition;
  /** No limit cut it short. */
  complete: boolean;
  /** The operations on paths that following it took. */
  operations: number;
  /** It would differ for a subclass, which the constructor tests for. */
  exactClassOnly: boolean;
  followed: ReadonlySet<Node>;
  sharedWrites: readonly SharedWrite[];
  /** Where the constructor first throws if it is given no arguments, then the calls that lead there. */
  needsArgumentAt?: Node[];
}

export const isStore = (step: Step): step is Store => step.kind === "define" || step.kind === "assign";

/** A field that is set up with no value. */
export const isBare = ({ member, resets }: Store): boolean =>
  resets === true || (member !== undefined && member.form !== "parameter" && !member.initializer);
