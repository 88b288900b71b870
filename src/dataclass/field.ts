interface Placement {
  /** `false` keeps the field out of `new`, `create` and `copy`. */
  init?: boolean;
  /** Beats the class's `kwOnly` and the `KwOnly` sentinel. */
  kwOnly?: boolean;
  /** The name that callers use. */
  alias?: string;
}

type OneDefault<Value> =
  | { default?: Value; defaultFactory?: never; factory?: never }
  | { default?: never; defaultFactory: () => Value; factory?: never }
  | { default?: never; defaultFactory?: never; factory: () => Value };

export type FieldOptions<Value> = Placement & OneDefault<Value>;

declare const INPUT: unique symbol;

export interface Accepts<Input> {
  readonly [INPUT]?: (input: Input) => void;
}

/** A `Value` whose field has a converter, so that `create` and `copy` take an `Input` for it. */
export type Converted<Value, Input> = Value extends null | undefined ? Value : Value & Accepts<Input>;

export interface Specification extends Placement {
  default?: unknown;
  defaultFactory?: () => unknown;
  factory?: () => unknown;
  converter?: (input: unknown) => unknown;
}

class Specifier {}

/** The options of `field(…)`, if that is what a field holds until its value is stored. */
export const specificationIn = (initial: unknown): Specification | undefined => (initial instanceof Specifier ? initial : undefined);

/** How many defaults a field's initial value gives it. More than one is a mistake. */
export const defaultCount = (initial: unknown, options = specificationIn(initial)): number =>
  options ? +("default" in options) + +!!options.defaultFactory + +!!options.factory : +(initial !== undefined);

/** Describes a field, as its initializer. With no default, the field is required. */
export function field<Value, Input>(
  options: FieldOptions<NoInfer<Input>> & { converter: (input: Input) => Value },
): Converted<Value, Input>;
export function field<Value>(options?: FieldOptions<Value> & { converter?: never }): Value;
export function field(options?: object): unknown {
  return Object.assign(new Specifier(), options);
}

export interface KwOnly {
  readonly kwOnly: true;
}

/** `_ = KwOnly` makes the fields that its class declares after it keyword-only. */
export const KwOnly: KwOnly = { kwOnly: true };
