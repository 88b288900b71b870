import { inRepository } from "../locations.js";

const COMMAND = [inRepository("node_modules/typescript/bin/tsc"), "--noEmit", "--pretty", "false"];

export const tsc = {
  name: "tsc",
  // Statistics cost time, so only untimed runs ask for them. Timed runs must repeat their findings.
  args: (_project, { timed }) => (timed ? COMMAND : [...COMMAND, "--diagnostics"]),
  statuses: [0, 1, 2],
  verify(stdout, project, { timed }) {
    // After a configuration or syntax error tsc skips the check, and its statistics leave this line out.
    if (!timed && !/^Check time:/m.test(stdout)) throw new Error("it stopped before type-checking");
    return { files: project.fileCount, findings: stdout.match(/^\S.*\berror TS\d+:/gm)?.length ?? 0 };
  },
};
