import { Guard } from "../evaluate/run.js";
import type { ClassInfo } from "../model/class-info.js";
import { isStore, type Locking, type Store } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { causeAt, partIn, placeIn } from "../model/places.js";
import type { LateField } from "../model/types.js";
import { locate } from "../program/syntax.js";
import { memoize } from "../workspace/memo.js";

/** Whether a locked object refuses a store. */
export function refuses({ how }: Locking, { kind, key, adds, bySetter, member }: Store, mayExist: boolean): boolean {
  if (key.startsWith("#") || bySetter || member?.form === "accessor") return false;
  return how === "freeze" || (how === "seal" && kind === "define") || (adds && !mayExist);
}

/** The stores of a class's own part of the construction that a base has made impossible. */
export const lateStores = memoize((cls: ClassInfo): { step: Store; lock: Locking }[] => {
  const { steps } = timelineOf(cls);
  const at = steps.findIndex((step) => step.kind === "lock" && step.guard === Guard.none && step.owner !== cls && !step.shape);
  if (at < 0) return [];
  const lock = steps[at] as Locking;
  const mayExist = steps.slice(0, at).some(({ kind }) => kind === "copy" || kind === "escape");
  const late = new Map<string, Store>();
  for (const step of steps.slice(at)) {
    const isOwn = isStore(step) && step.owner !== lock.owner && cls.ownLayers.includes(step.owner) && step.guard < Guard.unknown;
    const onAccessor = isStore(step) && cls.find(step.key)?.form === "accessor";
    if (isOwn && !onAccessor && refuses(lock, step, mayExist) && !late.has(step.key)) late.set(step.key, step);
  }
  return [...late.values()].map((step) => ({ step, lock }));
});

export function lateFields(cls: ClassInfo): LateField[] {
  return lateStores(cls).map(({ step, lock }) => {
    const state = lock.how === "freeze" ? "frozen" : "sealed";
    const part = step.member ? undefined : partIn(cls, step);
    return {
      name: step.key,
      location: part ? locate(part) : placeIn(cls, step.node),
      lock: state,
      base: lock.owner.name,
      cause: causeAt(lock.node, `${state} here, before super() returns`),
    };
  });
}
