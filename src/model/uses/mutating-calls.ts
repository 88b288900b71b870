import type { CallExpression } from "typescript/ast";
import { isListed, type ListedPaths, originalPathOf } from "../../program/import-paths.js";
import type { Project } from "../../program/project.js";

/** Whether a call is of a listed function, also where the project's own files pass that on. */
export function isCallAmong(project: Project, call: CallExpression, listed: readonly ListedPaths[]): boolean {
  const path = originalPathOf(project, call.expression);
  return path !== undefined && listed.some((one) => isListed(path, one));
}
