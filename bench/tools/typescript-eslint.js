import { inBench } from "../locations.js";
import { requireCanary } from "../project/canary.js";

// A large program outgrows Node's default heap.
const NODE_FLAGS = ["--max-old-space-size=8192"];
// The project's comments may name rules that are not installed here.
const FLAGS = ["--config", inBench("tools/one-typed-rule.config.js"), "--no-inline-config", "--format", "json"];

export const typescriptEslint = {
  name: "typescript-eslint",
  args: (project) => [...NODE_FLAGS, inBench("node_modules/eslint/bin/eslint.js"), ...FLAGS, ...project.paths],
  statuses: [0, 1],
  verify(stdout, project) {
    const results = JSON.parse(stdout);
    const unparsed = results.find((result) => result.fatalErrorCount > 0);
    if (unparsed) throw new Error(`it could not parse ${unparsed.filePath}: ${unparsed.messages[0].message}`);
    const findings = results.flatMap(({ filePath, messages }) => messages.map(({ line }) => ({ file: filePath, lines: [line] })));
    requireCanary(project, findings);
    return { files: results.length, findings: findings.length };
  },
};
