import path from "node:path";
import { expect, test } from "vitest";
import { findings, folderWith, TSCONFIG } from "../cli/support.js";
import { compile, runCompiled } from "../support/run-program.js";
import { installInto, output } from "./install.js";

const LIBRARY = `/** @dataclassTransform { kwOnlyDefault: true, assignsInConstructor: true } */
export class Entity {
  constructor(values: object = {}) {
    Object.assign(this, values);
  }
}
`;

const USER = `import { Entity } from "entities";

class Ship extends Entity {
  declare name: string;
  tonnage!: number;
}
const ship = new Ship({ name: "Vasa", tonnage: 1210 });
new Ship({ tonnage: 1 });
new Ship({ name: "Fram", tonnage: 1, flag: "NO" });
new Ship({ name: 7, tonnage: 1 });
console.log(ship.name, String(ship.tonnage));
`;

test("a marker in an installed library's .d.ts gives findings in the code that uses it", () => {
  const tsconfig = (options) => ({ compilerOptions: { ...TSCONFIG.compilerOptions, outDir: "out", ...options } });
  const library = folderWith({
    "package.json": { name: "entities", version: "1.0.0", type: "module", exports: "./out/index.js", files: ["out"] },
    "tsconfig.json": tsconfig({ declaration: true }),
    "index.ts": LIBRARY,
  });
  expect(compile(library)).toEqual([]);
  const cwd = folderWith({ "tsconfig.json": tsconfig(), "main.ts": USER });
  installInto(cwd, [path.join(library, output(library, "npm", ["pack"]).trim())]);

  expect(findings(cwd)).toEqual([
    "main.ts:5 error field-overwritten",
    "main.ts:8 error missing-argument",
    "main.ts:9 error unknown-argument",
    "main.ts:10 error argument-type",
  ]);
  // tsc sees none of them, and the value is really lost.
  expect(compile(cwd)).toEqual([]);
  expect(runCompiled(cwd).stdout).toBe("Vasa undefined\n");
});
