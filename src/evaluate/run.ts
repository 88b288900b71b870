import type { Node } from "typescript/ast";
import { LIMITS } from "../workspace/limits.js";
import type { Leak } from "./leaks.js";
import type { Linker } from "./linker.js";
import { ALWAYS, type Condition, NEVER, Source } from "./paths.js";
import { Questions } from "./questions.js";
import type { CallValue, Forced, ObjectValue, Value } from "./values.js";

/** What decides whether the code being followed runs at all. */
export const Guard = { none: 0, argument: 1, unknown: 2, deferred: 3 } as const;
export type Guard = (typeof Guard)[keyof typeof Guard];

const MOST_STEPS_FOR_A_TEST = 200;

export interface Observer {
  /** A call that is not followed was given something tracked. */
  opaqueCall?(call: CallValue): void;
  awaitsConstruction?(): boolean;
  /** Takes over `new`, or `Object.create` when `args` is absent. */
  construct?(target: Forced, args: Value[] | undefined, node: Node): Value | undefined;
  /** Code reads a property of an argument, which throws if the argument is absent. */
  dereference?(argument: Value, node: Node): void;
  /** A function that was followed before is not followed this time. */
  skip?(fn: Node): void;
  /** Something tracked is held where other code can find it, and such code may have set this key, or any. */
  unseenWrite?(key?: string): void;
  /** What the caller passed is stored in an object that a module or a class holds. */
  sharedWrite?(object: ObjectValue, key: Forced, node: Node): void;
}

/** A statement that `break` or `continue` can name, with the paths that did. */
export interface JumpTarget {
  node: Node;
  broken: Condition;
  continued: Condition;
}

/** The exits taken so far in the function being followed. */
export interface Exits {
  returned: { path: Condition; value: Value }[];
  targets: JumpTarget[];
}

/** The one pass through a loop's body that stands for any number of them. */
export interface Pass {
  path: Condition;
  loop?: Node;
}

const NO_PASSES: readonly Pass[] = [];

export const noExits = (): Exits => ({ returned: [], targets: [] });

/** The state of following one piece of code. Both sides of an undecided branch are followed, each on its own paths. */
export class Run {
  /** The paths that reach the code being followed. */
  path: Condition = ALWAYS;
  /** The paths on which it runs only after the outermost call has returned. */
  later: Condition = NEVER;
  /** It is called back by code that is not followed, at once or at any other time. */
  calledBack = false;
  /** The paths that ended in an exception which nothing caught. */
  lost: Condition = NEVER;
  /** Collects the paths that throw, inside a `try`. */
  handler?: { caught: Condition };
  passes = NO_PASSES;
  /** Something tracked was stored outside the calls in progress. */
  leaked?: Leak;
  /** The variables outside them that were given it. */
  kept?: Map<Node, Value>;
  /** The calls in progress, outermost first. */
  readonly stack: { fn: Node; site: Node }[] = [];
  /** A branch was decided by which class is being constructed. */
  testedExactClass = false;
  private steps = 0;
  private cutShort = false;
  private asked?: Questions;
  // Most runs only give a name its value, and need none of these.
  private exitsSoFar?: Exits;
  private followedSoFar?: Set<Node>;
  private visitsSoFar?: Map<Node, number>;

  /** A run on behalf of another works out the result of one of its calls, in that run's terms. */
  constructor(
    readonly linker: Linker,
    readonly observer?: Observer,
    readonly onBehalfOf?: Run,
  ) {}

  get exits(): Exits {
    return (this.exitsSoFar ??= noExits());
  }

  set exits(exits: Exits) {
    this.exitsSoFar = exits;
  }

  /** Every function that was followed. */
  get followed(): Set<Node> {
    return (this.followedSoFar ??= new Set());
  }

  get visits(): Map<Node, number> {
    return (this.visitsSoFar ??= new Map());
  }

  get nesting(): number {
    return this.onBehalfOf ? this.onBehalfOf.nesting + 1 : 0;
  }

  get paths(): Questions {
    return (this.asked ??= this.onBehalfOf?.paths ?? new Questions());
  }

  /** A limit cut the run short, so what it recorded is incomplete. */
  get exhausted(): boolean {
    return this.cutShort || this.asked?.overflowed === true;
  }

  /** The paths that reach the code being followed before the outermost call returns. */
  get now(): Condition {
    return this.later === NEVER ? this.path : this.paths.without(this.path, this.later);
  }

  get guard(): Guard {
    const { now } = this;
    return this.calledBack || now === NEVER ? Guard.deferred : this.guardOf(now);
  }

  /** Nothing comes of a path that throws, so the code after a conditional throw is not conditional. */
  guardOf(path: Condition): Guard {
    if (path === ALWAYS || this.paths.or(path, this.lost) === ALWAYS) return Guard.none;
    if (path.sources === Source.argument) return Guard.argument;
    if (this.lost === NEVER) return Guard.unknown;
    const byArguments = this.paths.settle(path, ~Source.argument, "some");
    return this.paths.covers(this.paths.or(path, this.lost), byArguments) ? Guard.argument : Guard.unknown;
  }

  /** Runs one step within the limits, or gives `otherwise`. */
  step<Result>(otherwise: Result, body: () => Result): Result {
    const mostSteps = this.onBehalfOf ? MOST_STEPS_FOR_A_TEST : LIMITS.evaluationSteps;
    if (++this.steps > mostSteps || this.linker.depth > LIMITS.evaluationDepth) {
      this.cutShort = true;
      return otherwise;
    }
    this.linker.depth++;
    try {
      return body();
    } finally {
      this.linker.depth--;
    }
  }

  /** Follows some code on the paths where a condition holds, if there are any. The others go past it. */
  where<Result>(condition: Condition, body: () => Result): Result | undefined {
    return this.fork(condition, body, () => undefined)[0];
  }

  /** Follows both sides of a test and joins the paths that come out of them. A side that no path takes is not followed. */
  fork<Result>(condition: Condition, yes: () => Result, no: () => Result): [Result | undefined, Result | undefined] {
    if (condition === ALWAYS) return [yes(), undefined];
    if (condition === NEVER) return [undefined, no()];
    const { paths, path: entry } = this;
    this.path = paths.and(entry, condition);
    const first = this.path === NEVER ? undefined : yes();
    const afterFirst = this.path;
    this.path = paths.without(entry, condition);
    const second = this.path === NEVER ? undefined : no();
    this.path = paths.or(afterFirst, this.path);
    return [first, second];
  }

  /** Follows code that may not run, for a reason that no other test shares. */
  under(guard: Guard, body: () => void): void {
    this.where(guard === Guard.none ? ALWAYS : this.paths.ask(guard === Guard.argument ? Source.argument : Source.outside), body);
  }

  /** Follows some code, and gives the paths on which it throws. */
  catching(body: () => void): Condition {
    const outer = this.handler;
    const handler = (this.handler = { caught: NEVER });
    body();
    this.handler = outer;
    return handler.caught;
  }

  return(value: Value): void {
    if (this.path !== NEVER) this.exits.returned.push({ path: this.path, value });
    this.path = NEVER;
  }

  throw(): void {
    if (this.handler) this.handler.caught = this.paths.or(this.handler.caught, this.path);
    else this.lost = this.paths.or(this.lost, this.path);
    this.path = NEVER;
  }

  /** The rest of the function runs later, as after `await`. */
  suspend(): void {
    this.later = this.paths.or(this.later, this.path);
  }
}
