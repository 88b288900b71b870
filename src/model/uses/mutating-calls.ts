import type { CallExpression } from "typescript/ast";
import { originalPathOf } from "../../program/import-paths.js";
import type { Project } from "../../program/project.js";
import type { MUTATING_CALLS } from "../../transforms/libraries/mutators.js";

/** Whether a call is of a listed function, also where the project's own files pass that on. */
export function isCallAmong(project: Project, call: CallExpression, listed: typeof MUTATING_CALLS): boolean {
  const path = originalPathOf(project, call.expression);
  const isFrom = (modules: readonly string[] | undefined): boolean => (path?.module ? modules?.includes(path.module) === true : !modules);
  return path !== undefined && listed.some(({ modules, names }) => isFrom(modules) && names.includes(path.steps.join(".")));
}
