import type { Node } from "typescript/ast";
import { LIMITS } from "../workspace/limits.js";
import type { Linker } from "./linker.js";
import type { CallValue, Forced, Value } from "./values.js";

/** What decides whether the code being followed runs at all. */
export const Guard = { none: 0, argument: 1, unknown: 2, deferred: 3 } as const;
export type Guard = (typeof Guard)[keyof typeof Guard];

export const stronger = (a: Guard, b: Guard): Guard => (a > b ? a : b);

export interface Observer {
  /** A call that is not followed was given something tracked. */
  opaqueCall?(call: CallValue): void;
  awaitsConstruction?(): boolean;
  /** Takes over `new`, or `Object.create` when `args` is absent. */
  construct?(target: Forced, args: Value[] | undefined, node: Node): Value | undefined;
  /** Code reads a property of an argument, which throws if the argument is absent. */
  dereference?(argument: Value, node: Node): void;
}

/** The exits taken so far in the function being followed. */
export interface Exits {
  returned: Value[];
  /** The guard that a conditional `return` or an `await` leaves on the rest of the function. */
  afterReturn: Guard;
  /** The same, for `continue` and `break` and the rest of the loop. */
  afterJump: Guard;
}

export const noExits = (): Exits => ({ returned: [], afterReturn: Guard.none, afterJump: Guard.none });

/** The state of following one piece of code. Both sides of an undecided branch are followed, each under a guard. */
export class Run {
  guard: Guard = Guard.none;
  exits: Exits = noExits();
  /** The calls in progress, outermost first. */
  readonly stack: { fn: Node; site: Node }[] = [];
  /** Every function that was followed. */
  readonly followed = new Set<Node>();
  readonly visits = new Map<Node, number>();
  /** A limit cut the run short, so what it recorded is incomplete. */
  exhausted = false;
  /** A branch was decided by which class is being constructed. */
  testedExactClass = false;
  private steps = 0;

  constructor(
    readonly linker: Linker,
    readonly observer?: Observer,
  ) {}

  /** Runs one step within the limits, or gives `otherwise`. */
  step<Result>(otherwise: Result, body: () => Result): Result {
    if (++this.steps > LIMITS.evaluationSteps || this.linker.depth > LIMITS.evaluationDepth) {
      this.exhausted = true;
      return otherwise;
    }
    this.linker.depth++;
    try {
      return body();
    } finally {
      this.linker.depth--;
    }
  }

  under<Result>(guard: Guard, body: () => Result): Result {
    const before = this.guard;
    this.guard = stronger(before, guard);
    const result = body();
    this.guard = stronger(before, stronger(this.exits.afterReturn, this.exits.afterJump));
    return result;
  }
}
