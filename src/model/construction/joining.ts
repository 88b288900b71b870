// What only shows once every path of a construction has been followed.
import { Guard, type Run } from "../../evaluate/run.js";
import { cached } from "../../workspace/memo.js";
import type { Copy, Step } from "./steps.js";

/** A step is as sure as all its occurrences together, such as a field that is set up after either of two `super()` calls. */
export function joinOccurrences(run: Run, steps: readonly Step[]): void {
  const groups = new Map<unknown, Map<string, Step[]>>();
  for (const step of steps) {
    if (step.guard === Guard.none || step.guard === Guard.deferred || step.kind === "read") continue;
    const place = step.kind === "lock" ? step.owner : step.node;
    const what = `${step.kind} ${step.kind === "lock" ? step.how : "key" in step ? step.key : ""}`;
    cached(
      cached(groups, place, () => new Map()),
      what,
      (): Step[] => [],
    ).push(step);
  }
  for (const group of [...groups.values()].flatMap((byKind) => [...byKind.values()])) {
    const guard = run.guardOf(run.paths.union(group.map(({ path }) => path)));
    for (const step of group) if (guard < step.guard) step.guard = guard;
  }
}

/** A loop that asks whether the instance has a key may copy on either answer. */
export interface MembershipTest {
  copy: Copy;
  takesMissing: boolean;
  takesExisting: boolean;
}

export function joinMembershipTests(tests: readonly MembershipTest[]): void {
  if (!tests.some(({ takesMissing }) => takesMissing)) return;
  const selective = !tests.some(({ takesExisting }) => takesExisting);
  for (const { copy } of tests) copy.loop &&= { ...copy.loop, onlyExisting: false, selective: copy.loop.selective || selective };
}
