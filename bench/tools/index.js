import { fieldlint } from "./fieldlint.js";
import { load } from "./load.js";
import { oxlint } from "./oxlint.js";
import { tsc } from "./tsc.js";
import { typescriptEslint } from "./typescript-eslint.js";

const wholeProject = (project) => project.paths;
const namedFile = (project) => [project.namedFile];

/**
 * A tool has `args(project, { timed })` for Node, the exit `statuses` of a finished run, and
 * `verify(stdout, project, { timed })`, which returns `{ files, findings }` or throws if no work was done.
 */
export const TOOLS = [
  fieldlint("fieldlint", wholeProject),
  fieldlint("fieldlint-file", namedFile),
  tsc,
  oxlint("oxlint", wholeProject),
  oxlint("oxlint-file", namedFile),
  typescriptEslint,
  load,
];
