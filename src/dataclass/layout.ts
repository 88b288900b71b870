import type { Data } from "./data.js";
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

export interface Field {
  readonly name: string;
  /** The name that a caller uses: the alias, if there is one. */
  readonly argument: string;
  readonly kwOnly: boolean;
  readonly init: boolean;
  /** Unknown where there is no initializer, since `x!: T` and `x?: T` compile to the same code. */
  readonly required?: boolean;
  /** What `field(…)` was given. */
  readonly options?: Readonly<Specification>;
}

export type Deriver = [method: string, target: string, ...from: string[]];

export interface Layout extends DataclassOptions {
  parent?: Layout;
  /** This class or an ancestor has a constructor of its own. */
  custom: boolean;
  /**
   * The class whose signature takes the arguments: the last one before a constructor of the user's own
   * replaces them, or the first of the hierarchy if it has such a constructor itself.
   */
  receiver: Class;
  derivers: Deriver[];
  /** The names of the `KwOnly` properties. */
  hidden: string[];
  /** Unset until the first construction, since only an instance shows its fields. */
  fields: Field[];
}

export const LAYOUT: unique symbol = Symbol();

export interface Class {
  new (...args: unknown[]): Instance;
  [LAYOUT]?: Layout;
}

export const fail: (owner: Function, problem: string) => never = (owner, problem) => {
  throw new TypeError(`${owner.name}: ${problem}`);
};

/** The layout of a class, or of its nearest decorated ancestor. */
export const layoutOf = (owner: Function): Layout => (owner as Class)[LAYOUT] ?? fail(owner, "not a data class");

export const isData = (value: unknown): value is Data => !!(value?.constructor as Class | undefined)?.[LAYOUT];

export const entriesOf = (instance: object): [name: string, value: unknown][] =>
  layoutOf(instance.constructor).fields.map((field) => [field.name, (instance as Instance)[field.name]]);
