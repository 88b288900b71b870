import { isCompilerDeath } from "../program/compiler.js";
import type { Project } from "../program/project.js";
import type { Member } from "../program/sharing/batches.js";
import type { FileGroup, Loading, Workspace } from "../program/workspace.js";

type Check = (group: FileGroup, open: () => Project) => void;

/** Sharing only saves time. What stops it is met again, and reported, when the package that it concerns is checked alone. */
function attempt<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (isCompilerDeath(error)) throw error;
    return undefined;
  }
}

/** Checks those of some groups that can share a program with another. */
export function inSharedPrograms(
  workspace: Workspace,
  groups: readonly FileGroup[],
  loading: Pick<Loading, "sources" | "choices">,
  check: Check,
): void {
  if (groups.length < 2) return;
  const byConfig = new Map(groups.map((group) => [group.config, group]));
  const checkBatch = (members: readonly Member[]): void => {
    const program = members.length > 1 ? attempt(() => workspace.loadShared(members, loading)) : undefined;
    if (!program) return;
    const done = new Set<Member>();
    try {
      for (const [member, open] of attempt(() => program.parts()) ?? []) {
        check(byConfig.get(member.config)!, open);
        done.add(member);
      }
    } finally {
      workspace.retire(program);
    }
    // The package whose globals disturbed the others may be among those that are done.
    if (done.size > 0) checkBatch(members.filter((member) => !done.has(member)));
  };
  for (const batch of attempt(() => workspace.batches(groups, loading.sources)) ?? []) checkBatch(batch);
}
