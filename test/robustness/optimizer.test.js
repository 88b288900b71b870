import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { SHORT_RUN_FLAGS } from "../../src/cli/optimizer.ts";

const OPTIONS = execFileSync(process.execPath, ["--v8-options"], { encoding: "utf8" });

function defaultOf(flag) {
  const name = flag.replace(/^--(no-)?|=.*/g, "");
  return OPTIONS.match(new RegExp(`^  --${name} \\(.*\\n.*default: (\\S+)`, "m"))?.[1];
}

// Each round makes new functions hot, and changes the flag back and forth while they are optimized.
const FLIP = `
const v8 = require("node:v8");
const flags = process.argv.slice(1);
const names = Array.from({ length: 12 }, (_, index) => "helper" + index);
for (let round = 0; round < 30; round++) {
  const helpers = names.map((name) => "function " + name + "(all) { let sum = " + round +
    "; for (const each of all) sum += each > 3 ? each : -each; return sum + all.map((each) => each + 1).length; }");
  const hot = new Function(helpers.join("") + "return (all) => " + names.map((name) => name + "(all)").join("+"))();
  for (let call = 0; call < 4000; call++) {
    if (call % 20 === 0) v8.setFlagsFromString(flags[(call / 20) % 2]);
    hot([1, 2, 3, 4, 5]);
  }
}`;

test.each(SHORT_RUN_FLAGS)("%s can change while the optimizer is at work", (flag) => {
  expect(defaultOf(flag)).toMatch(/^--/);
  const { status, stderr } = spawnSync(process.execPath, ["-e", FLIP, "--", flag, defaultOf(flag)], { encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});
