/** How a member gets onto the instance: as an own property, by `this.x = value`, or not at all. */
export type SetUp = "define" | "assign" | "none";
export type Mode = "define" | "assign";

/** What a compiler makes of each kind of member. What is absent cannot be known. */
export interface Emit {
  /** A field with no initializer. */
  bare?: SetUp;
  initialized?: Mode;
  /** A parameter property. */
  parameter?: Mode;
  /** Which are set up first. */
  first?: "fields" | "parameters";
  declared?: "none" | "error";

  decorators?: "experimental" | "standard";
  // The next four hold for experimental decorators.
  decoratedBare?: SetUp;
  decoratedInitialized?: Mode;
  /** Where it is `dropped`, the decorator does not run. */
  decoratedDeclared?: "none" | "define" | "error" | "dropped";
  /** No field is made when a decorator returns an accessor. */
  yieldsToDecorator?: boolean;

  /** Decorators are told the member's type. It is `never` where `emitDecoratorMetadata` would not help. */
  decoratorMetadata?: boolean | "never";
  /** A `declare` field gets none even so. */
  declareLosesMetadata?: boolean;
  /** `string | null` is recorded as `String`, also under `strict`. */
  metadataIgnoresNull?: boolean;
  /** A decorated `accessor` becomes code that runs. */
  accessorKeyword?: boolean;
}

const ERASES_DECLARE = { declared: "none", decoratedDeclared: "none" } as const;

/** What `tsc` does for ES2022. */
export const DEFINE: Emit = {
  ...ERASES_DECLARE,
  bare: "define",
  initialized: "define",
  parameter: "define",
  first: "fields",
  decoratedBare: "define",
  decoratedInitialized: "define",
  yieldsToDecorator: false,
};

/** What `tsc` does for older targets. */
export const ASSIGN: Emit = {
  ...ERASES_DECLARE,
  bare: "none",
  initialized: "assign",
  parameter: "assign",
  first: "parameters",
  decoratedBare: "none",
  decoratedInitialized: "assign",
  yieldsToDecorator: false,
};

export const BY_MODE: Record<Mode, Emit> = { define: DEFINE, assign: ASSIGN };

/** JavaScript as an engine runs it. */
export const NATIVE: Emit = { bare: "define", initialized: "define" };

const columnsOf = (...emits: Emit[]): (keyof Emit)[] => [...new Set(emits.flatMap(Object.keys))] as (keyof Emit)[];

/** What holds whichever of some possibilities is the real one. */
export function agreed(emits: readonly Emit[]): Emit {
  const [first = {}, ...others] = emits;
  const shared = columnsOf(first).filter((column) => others.every((other) => other[column] === first[column]));
  return Object.fromEntries(shared.map((column) => [column, first[column]]));
}

export const isSameEmit = (a: Emit, b: Emit): boolean => a === b || columnsOf(a, b).every((column) => a[column] === b[column]);

export const knowsFields = ({ bare, initialized }: Emit): boolean => bare !== undefined && initialized !== undefined;
