import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { BERTH, project } from "../cli/support.js";
import { MONSTERS } from "./monsters.js";
import { report } from "./support.js";

const FAULT = "berth.ts field-overwritten";

describe.each(Object.entries(MONSTERS))("%s", (_, { file = "monster.ts", note, make }) => {
  test.each([
    ["beside", BERTH],
    ["imported by", `import { monster } from "./monster.js";\n${BERTH}new Berth({ depth: monster });\n`],
  ])("%s a faulty file hides nothing", async (_, berth) => {
    const { found, notes } = await report(project({ "berth.ts": berth, [file]: make() }));
    expect(found).toEqual([FAULT]);
    expect(notes).toMatch(note ? new RegExp(`^note: (?=.*'${file}').*${note}.*\n$`) : /^$/);
  });
});

test("symlink loops hide nothing", async () => {
  const cwd = project({ "berth.ts": BERTH, "deep/empty.ts": "export {};" });
  for (const [link, target] of Object.entries({
    "deep/up": "..",
    "deep/here": ".",
    "self.ts": "self.ts",
    "ping.ts": "pong.ts",
    "pong.ts": "ping.ts",
  })) {
    fs.symlinkSync(target, path.join(cwd, link));
  }
  expect((await report(cwd)).found).toEqual([FAULT]);
});

test("modules that re-export and extend each other in a circle hide nothing", async () => {
  const half = (own, other) =>
    `import { ${other} } from "./${other}.js";\nexport * from "./${other}.js";\nexport { ghost } from "./${other}.js";\nexport class ${own} extends ${other} { x = 1; }`;
  const cwd = project({
    "berth.ts": `${BERTH}import { ghost } from "./A.js";\nexport class Haunted extends ghost { y = 1; }`,
    "A.ts": half("A", "B"),
    "B.ts": half("B", "A"),
  });
  expect((await report(cwd)).found).toEqual([FAULT]);
});
