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
  const { steps, paths } = timelineOf(cls);
  const locks = steps.filter(
    (step): step is Locking => step.kind === "lock" && step.guard < Guard.unknown && step.owner !== cls && !step.shape,
  );
  const late = new Map<string, { step: Store; lock: Locking }>();
  for (const lock of locks) {
    const at = steps.indexOf(lock);
    const mayExist = steps.slice(0, at).some(({ kind }) => kind === "copy" || kind === "escape");
    const isLocked = ({ path }: Store): boolean =>
      lock.guard === Guard.none ? paths.overlap(lock.path, path) : paths.covers(lock.path, path);
    for (const step of steps.slice(at).filter(isStore)) {
      const isOwn = step.owner !== lock.owner && cls.ownLayers.includes(step.owner) && step.guard < Guard.unknown;
      if (!isOwn || late.has(step.key) || cls.find(step.key)?.form === "accessor") continue;
      if (isLocked(step) && refuses(lock, step, mayExist)) late.set(step.key, { step, lock });
    }
  }
  return [...late.values()];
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
