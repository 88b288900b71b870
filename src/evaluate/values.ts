import type { Node } from "typescript/ast";
import type { Package } from "../workspace/packages.js";
import type { CallNode, ClassNode, FunctionNode } from "../program/syntax.js";
import type { TsSymbol } from "../program/types.js";
import type { Condition, Paths } from "./paths.js";

/** What is known, without running anything, of a value at run time. */
export type Value = Forced | Lazy;

export type Forced =
  | Unknown
  | Primitive
  | ObjectValue
  | ArrayValue
  | FunctionValue
  | ClassValue
  | Named
  | CallValue
  | Global
  | ModuleValue
  | Prototype
  | Argument
  | Looped
  | Tracked;

/** `yes` on the paths of `when`, and `no` on the others. It means something only to the run whose paths those are. */
export interface Choice {
  paths: Paths;
  when: Condition;
  yes: Value;
  no: Value;
  /** How many alternatives it has in all. */
  size: number;
}

interface Computed {
  /** The operation that gives it, by which a second test of the same thing is recognised. */
  from?: { how: string; operands: readonly Value[] };
  /** It depends on state that was lost sight of, or on a field that has no value yet. */
  obscure?: boolean;
}

/** Not worked out until someone looks, since that may mean fetching other files. */
export interface Lazy extends Computed {
  kind: "lazy";
  force(): Forced;
  /** Working it out means following a call. */
  costly?: boolean;
  /** It is the result of `new`, and so an object. */
  isNew?: boolean;
  /** Its value for a test, where the call is cheap enough to follow. */
  peek?(): Forced | undefined;
}

export interface Unknown extends Computed {
  kind: "unknown";
  choice?: Choice;
  /** It depends only on what the caller passes. */
  fromArgument?: boolean;
  /** It was computed from the key or value of a loop. */
  loop?: Loop;
  /** What it was computed from. */
  of?: "key" | "entry" | "membership";
  /** It is what the tracked object holds under the loop's key. */
  isHeldValue?: boolean;
}

export interface Primitive {
  kind: "primitive";
  value: string | number | boolean | null | undefined;
  /** It is a key that was listed from a shared object. */
  ofSharedObject?: boolean;
  /** It is what a field gives before it has a value. */
  obscure?: boolean;
}

interface Reference {
  /** The declaration that names it. Aliases keep the first. */
  id?: string;
  /** It was made once and is held by a module or a class, directly or as a property. */
  shared?: "directly" | "as-property";
  frozen?: boolean;
}

export interface Entry {
  key: Value;
  value: Value;
  node?: Node;
  /** It may not be there. */
  uncertain?: boolean;
}

export interface ObjectValue extends Reference {
  kind: "object";
  entries: Entry[];
  node?: Node;
}

export interface ArrayValue extends Reference {
  kind: "array";
  items: Value[];
  /** It may hold other items than those listed. */
  open?: boolean;
  node?: Node;
}

export interface FunctionValue extends Reference {
  kind: "function";
  node: FunctionNode;
  frame?: Frame;
  boundThis?: Value;
  /** The class that declares it, which gives `super` its meaning. */
  home?: ClassValue;
}

export interface ClassValue extends Reference {
  kind: "class";
  node: ClassNode;
  frame?: Frame;
  /** Set on the class as its decorators receive it, before any has replaced it. */
  undecorated?: { prototype: Tracked };
}

/** A function, class or variable that is known by its declaration and whose code is not followed. */
export interface Named extends Reference {
  kind: "named";
  name: string;
  declarations?: readonly Node[];
  symbol?: TsSymbol;
  /** Where to ask for the symbol of a library's export that was found without the compiler. */
  symbolAt?: Node;
  library?: { package: Package; module: string };
  /** The specifier of an import that does not resolve. */
  importedFrom?: string;
  /** The value that this is a property of. */
  parent?: Forced;
}

/** The result of a call that was not followed. */
export interface CallValue extends Reference {
  kind: "call";
  callee: Forced;
  receiver?: Value;
  args: Value[];
  node: CallNode | Node;
  isNew?: boolean;
  /** Set on a map or set that was made empty: whether it still is. */
  empty?: boolean;
}

export interface Global {
  kind: "global";
  path: string;
}

export interface ModuleValue {
  kind: "module";
  symbol: TsSymbol;
}

export interface Prototype {
  kind: "prototype";
  of: ClassValue;
}

/** What the caller passes, or a property of it. */
export interface Argument {
  kind: "argument";
  index: number;
  path: string[];
  /** Keys that were taken out or replaced on the way. */
  except: string[];
  /** What stands in when it is absent. */
  fallback?: Value;
  choice?: Choice;
  /** The functions that it was given to, which may have changed it. A direct write counts as an unknown one. */
  alteredBy: Value[];
}

/** One pass over the keys of an object whose keys are not known. Tests in the loop's body narrow it. */
export interface Loop {
  source: Forced;
  except: string[];
  /** A test on the key decides what is visited. */
  selective?: boolean;
  /** Only keys that the instance already has are visited. */
  onlyExisting?: boolean;
  /** A test on the value decides what is visited. */
  skipsValues?: boolean;
}

export interface Looped {
  kind: "key" | "entry" | "descriptor";
  loop: Loop;
}

export type Lock = "freeze" | "seal" | "preventExtensions";

/** An object whose every use is being recorded: the instance under construction, or a decorator's target. */
export interface Tracked {
  kind: "tracked";
  read(key: string, node: Node): Value;
  /** Its own keys, as far as they are known. */
  keys(): Value[];
  write(key: Forced, value: Value, node: Node): void;
  define(key: Forced, descriptor: Forced, node: Node): void;
  remove(key: Forced, node: Node): void;
  lock(how: Lock, node: Node): void;
}

/** One call of a function. */
export interface Frame {
  variables: Map<Node, Value>;
  /** The frame in which the function was created. */
  outer?: Frame;
  self: Value;
  args?: Value[];
  newTarget?: Value;
  home?: ClassValue;
  /** Runs `super(…)`. */
  callSuper?: (args: Value[], node: Node) => void;
  /** Its functions may use a tracked object. */
  live: boolean;
}

export const UNKNOWN: Unknown = Object.freeze({ kind: "unknown" });
export const FROM_ARGUMENT: Unknown = Object.freeze({ kind: "unknown", fromArgument: true });
export const OBSCURE: Unknown = Object.freeze({ kind: "unknown", obscure: true });
export const primitive = (value: Primitive["value"]): Primitive => ({ kind: "primitive", value });
export const UNDEFINED = primitive(undefined);

/** One particular unknown value in place of a constant that stands for any, so that tests of it agree. */
export const distinct = (value: Value): Value => (value.kind === "unknown" && Object.isFrozen(value) ? { ...value } : value);

export const force = (value: Value): Forced => (value.kind === "lazy" ? value.force() : value);

/** The value for a test. A call's result rarely decides one, and following it would fetch file after file. */
export const glance = (value: Value): Forced => (value.kind === "lazy" && value.costly ? UNKNOWN : force(value));

export function lazy(compute: () => Value, costly = false): Lazy {
  let result: Forced | undefined;
  return {
    kind: "lazy",
    costly,
    force(): Forced {
      if (result) return result;
      // A definition that leads back to itself finds this.
      result = UNKNOWN;
      return (result = force(compute()));
    },
  };
}

export function textOf(value: Value | undefined): string | undefined {
  const known = value && force(value);
  return known?.kind === "primitive" && (typeof known.value === "string" || typeof known.value === "number")
    ? String(known.value)
    : undefined;
}

export const isUndefined = (value: Value): boolean => value.kind === "primitive" && value.value === undefined;

export const idOf = (value: Forced): string | undefined => (value as Reference).id;

/** What a chain of calls starts from: `f` in `f(a)(b)`. */
export function rootOf(value: Forced): Forced {
  while (value.kind === "call") value = value.callee;
  return value;
}

/** The arguments of every call in a chain, the first call's first. */
export function chainedArguments(value: Forced): Value[] {
  return value.kind === "call" ? chainedArguments(value.callee).concat(value.args) : [];
}
