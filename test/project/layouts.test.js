import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ROW, findings, folderWith } from "../cli/support.js";
import { fixtures } from "../support/scratch.js";
import { ASSIGN, DEFINE, WHOLE, berthFrom, link, outcome, overwritten, tsconfig } from "./support.js";

test("a library is recognised in pnpm's layout", async () => {
  const badge =
    'import { LitElement } from "lit";\nimport { property } from "lit/decorators.js";\nexport class Badge extends LitElement {\n  @property() label = "";\n}';
  const cwd = folderWith({ "tsconfig.json": tsconfig({ target: "ES2022", experimentalDecorators: true }), "badge.ts": badge });
  const names = ["lit", "lit-element", "lit-html", "@lit/reactive-element"];
  const stored = (owner, name = owner) => `node_modules/.pnpm/${owner.replace("/", "+")}@1.0.0/node_modules/${name}`;
  for (const name of names) {
    fs.cpSync(path.join(fixtures, "node_modules", name), path.join(cwd, stored(name)), {
      recursive: true,
      filter: (file) => !/\.(js|map)$/.test(file),
    });
    for (const other of names.filter((one) => one !== name)) link(cwd, stored(name, other), path.join(cwd, stored(other)));
  }
  link(cwd, "node_modules/lit", path.join(cwd, stored("lit")));
  expect(await outcome(cwd)).toEqual(["badge.ts:4:15 shadowed-accessor"]);
});

test("a package without Nest does not answer for one that has handlers", async () => {
  const unreached = 'import { IsInt } from "class-validator";\nexport class Berth {\n  @IsInt() name!: string;\n}';
  const cwd = folderWith({
    "tsconfig.json": tsconfig({ target: "ES2020", module: "preserve", experimentalDecorators: true, emitDecoratorMetadata: true }),
    "models/package.json": { name: "models" },
    "models/berth.ts": unreached,
    "server/package.json": { name: "server" },
    "server/berth.ts": unreached,
    "server/harbour.ts":
      'import { Body, Controller, Post } from "@nestjs/common";\nclass Arrival {}\n@Controller()\nexport class Harbour {\n  @Post() arrive(@Body() arrival: Arrival) {}\n}',
  });
  link(cwd, "node_modules/class-validator", path.join(fixtures, "node_modules/class-validator"));
  link(cwd, "server/node_modules/@nestjs/common", path.join(fixtures, "node_modules/@nestjs/common"));
  expect(await outcome(cwd)).toEqual(["models/berth.ts:3:12 type-mismatch"]);
});

describe("a project reached through a symlink", () => {
  const files = {
    "real/tsconfig.json": ASSIGN,
    "real/a.ts": WHOLE,
    "real/new/tsconfig.json": DEFINE,
    "real/new/row.ts": ROW,
    "real/new/berth.ts": berthFrom("./row"),
  };
  const linked = () => path.join(link(folderWith(files), "some/link", "../real"), "some/link");

  test("is checked by check()", async () => {
    expect(await outcome(linked())).toEqual([overwritten("new/berth.ts")]);
  });

  test("is checked by the command, with paths relative to the current folder", () => {
    const cwd = linked();
    // A shell's $PWD keeps the link, while the process's own folder is the real one.
    for (const args of [[], [path.join(cwd, "new/berth.ts")]])
      expect(findings(cwd, args, { env: { PWD: cwd } })).toEqual(["new/berth.ts:3 error field-overwritten"]);
  });
});

test.each(["my project", "[id]", "(group)/[...slug]", "{a,b}", "café 港", "100% #1"])("a folder may be named %s", async (name) => {
  const file = `app/${name}/a berth.ts`;
  const cwd = path.join(
    folderWith({ [`${name}/tsconfig.json`]: DEFINE, [`${name}/app/${name}/row.ts`]: ROW, [`${name}/${file}`]: berthFrom("./row") }),
    name,
  );
  for (const paths of [[], [file], [`app/${name}`]]) expect(await outcome(cwd, { paths })).toEqual([overwritten(file)]);
});
