// What each key of the instance holds, on each path.
import { either, narrowed } from "../../evaluate/choices.js";
import { type Condition, NEVER, Source } from "../../evaluate/paths.js";
import { Guard, type Run } from "../../evaluate/run.js";
import { distinct, OBSCURE, type Primitive, type Value } from "../../evaluate/values.js";
import { cached } from "../../workspace/memo.js";
import type { Exposure, Store } from "./steps.js";

const NO_VALUE_YET: Primitive = { kind: "primitive", value: undefined, obscure: true };

interface Slot {
  value: Value;
  /** Where it is an own property. */
  exists: Condition;
  /** Where a step may have given it a value. */
  filled: Condition;
  last?: Store;
  /** How many exposures had happened when it was last stored, when its value last took them in, and when it was last reset. */
  storedAfter: number;
  doubtedAfter: number;
  resetAfter: number;
}

export interface Contents {
  value: Value;
  /** No step has given it a value, on any of the paths in hand. */
  unfilled: boolean;
  /** What may have given it one unseen. */
  exposures: Exposure[];
  /** The step whose value it surely has. */
  sees?: Store;
}

export class Slots {
  private readonly slots = new Map<string, Slot>();
  private readonly exposures: Exposure[] = [];
  /** How many exposures some slot has taken in. */
  private looked = 0;

  constructor(private readonly run: Run) {}

  has(key: string): boolean {
    const slot = this.slots.get(key);
    return slot !== undefined && this.run.paths.overlap(slot.exists, this.run.path);
  }

  get keys(): string[] {
    return [...this.slots.keys()].filter((key) => this.has(key));
  }

  /** Code that could store any key has run. */
  get isExposed(): boolean {
    return this.exposures.some(({ key, path }) => key === undefined && this.run.paths.overlap(path, this.run.path));
  }

  contents(key: string): Contents {
    const { paths, path } = this.run;
    const slot = this.slotOf(key);
    const unfilled = !paths.overlap(slot.filled, path);
    const isUntouched = slot.last && paths.covers(slot.last.path, path) && this.exposuresOf(key, slot.storedAfter).length === 0;
    return {
      value: narrowed(this.run, slot.value),
      unfilled,
      exposures: unfilled ? this.exposuresOf(key, slot.resetAfter) : [],
      sees: isUntouched ? slot.last : undefined,
    };
  }

  /** `value` is absent for a field that is set up with none. What such a field wipes is a fault of its own, so the key stays filled. */
  store(step: Store, value: Value | undefined): void {
    const { paths } = this.run;
    const slot = this.put(step.key, value ?? NO_VALUE_YET);
    slot.exists = paths.or(slot.exists, step.path);
    if (value) slot.filled = paths.or(slot.filled, step.path);
    slot.last = value === OBSCURE ? undefined : step;
    slot.storedAfter = this.exposures.length;
  }

  /** The key loses its value, and is meant to get another. */
  reset(key: string): void {
    const slot = this.put(key, NO_VALUE_YET);
    slot.exists = this.run.paths.or(slot.exists, this.run.now);
    slot.filled = this.run.paths.without(slot.filled, this.run.now);
    slot.last = undefined;
    slot.resetAfter = this.exposures.length;
  }

  /** The key may have been given any value. */
  doubt(key: string): void {
    const slot = this.put(key, OBSCURE);
    slot.filled = this.run.paths.or(slot.filled, this.run.now);
    slot.last = undefined;
  }

  expose(exposure: Omit<Exposure, "path">): void {
    const { now: path, paths } = this.run;
    if (path === NEVER) return;
    const last = this.exposures.at(-1);
    const isRepeat = last && !last.key && !exposure.key && last.by === exposure.by && last.layer === exposure.layer;
    // A run of like exposures is one, as long as no slot has looked at it.
    if (isRepeat && this.looked < this.exposures.length) last.path = paths.or(last.path, path);
    else this.exposures.push({ ...exposure, path });
  }

  private exposuresOf(key: string, from: number): Exposure[] {
    const { paths, path } = this.run;
    return this.exposures.slice(from).filter((one) => (one.key ?? key) === key && paths.overlap(one.path, path));
  }

  private put(key: string, value: Value): Slot {
    const { run } = this;
    const slot = this.slotOf(key, run.guard === Guard.none);
    slot.value = run.guard === Guard.none ? distinct(value) : either(run, run.now, distinct(value), slot.value);
    return slot;
  }

  private slotOf(key: string, isReplaced = false): Slot {
    const { run, exposures } = this;
    const slot = cached(this.slots, key, () => ({
      value: NO_VALUE_YET,
      exists: NEVER,
      filled: NEVER,
      storedAfter: 0,
      doubtedAfter: 0,
      resetAfter: 0,
    }));
    const unseen = isReplaced ? [] : exposures.slice(slot.doubtedAfter).filter((one) => (one.key ?? key) === key);
    if (unseen.length > 0) {
      const changed = run.paths.and(run.paths.ask(Source.accident), run.paths.union(unseen.map(({ path }) => path)));
      slot.value = either(run, changed, OBSCURE, slot.value);
    }
    this.looked = slot.doubtedAfter = exposures.length;
    return slot;
  }
}
