import { inBench } from "../locations.js";
import { requireCanary } from "../project/canary.js";

const FLAGS = ["--type-aware", "--allow", "all", "--deny", "typescript/no-floating-promises", "--format", "json"];

export const oxlint = (name, pathsOf) => ({
  name,
  args: (project) => [inBench("node_modules/oxlint/bin/oxlint"), ...FLAGS, ...pathsOf(project)],
  statuses: [0, 1],
  verify(stdout, project) {
    const { diagnostics, number_of_files: files } = JSON.parse(stdout);
    // It counts every file as linted even when it gave up on their tsconfig.
    if (diagnostics.some(({ code }) => code?.includes("tsconfig-error"))) throw new Error("it rejected the tsconfig");
    const findings = diagnostics.filter(({ code }) => code?.includes("no-floating-promises"));
    requireCanary(
      project,
      findings.map(({ filename, labels }) => ({ file: filename, lines: labels.map(({ span }) => span.line) })),
    );
    return { files, findings: findings.length };
  },
});
