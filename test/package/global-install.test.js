import { expect, test } from "vitest";
import { BERTH, commitAll, folderWith, project } from "../cli/support.js";
import { copySources, output, run } from "./install.js";

test("a global install from git, as pre-commit makes, gives a working command", { timeout: 600_000 }, () => {
  const source = commitAll(copySources(folderWith({})));
  const prefix = folderWith({});
  const flags = ["--global", `--prefix=${prefix}`, "--install-links", "--allow-git=root", "--prefer-offline", "--no-audit", "--no-fund"];
  output(prefix, "npm", ["install", ...flags, `git+file://${source}`]);
  const { status, stdout } = run(project({ "berth.ts": BERTH }), `${prefix}/bin/fieldlint`, ["--format=compact"]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining("berth.ts:3:3: error[field-overwritten]") });
});
