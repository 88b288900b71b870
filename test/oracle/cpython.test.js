import { execFileSync, spawnSync } from "node:child_process";
import { beforeAll, describe, expect, test } from "vitest";
import { randomHierarchy } from "./hierarchies.js";
import { printPython } from "./print-python.js";
import { runTrial, sameFields, shortest } from "./trial.js";

const DEFAULTS = { record: {}, keywordRecord: { kwOnly: true }, frozenRecord: { frozen: true }, orderedRecord: { order: true } };

const declareDecorator = ([name, defaults]) => `
/** @dataclassTransform { ${Object.keys(defaults).map((key) => `${key}Default: true, `)}fieldSpecifiers: [field], factories: ["create"], copiers: ["copy"], comparators: ["compareTo"] } */
declare function ${name}<C extends Function>(target: C, context?: unknown): C;
declare function ${name}(options: { frozen?: boolean; kwOnly?: boolean; eq?: boolean; order?: boolean }): <C extends Function>(target: C, context?: unknown) => C;`;

const preamble = `export {};
declare class Data { constructor(...args: unknown[]); static create(values: object): unknown; copy(values: object): this; compareTo(other: object): number; }
declare function field<T>(options?: { default?: T; defaultFactory?: () => T; init?: boolean; kwOnly?: boolean }): T;
interface KwOnly { readonly kwOnly: true }
declare const KwOnly: KwOnly;
declare function attempt(define: () => void): void;
declare function describe(name: string, owner: unknown): void;
declare function use(id: number, run: () => unknown): void;
${Object.entries(DEFAULTS).map(declareDecorator).join("")}`;

function generate(random, id) {
  const decorator = random.chance(0.6) ? "record" : random.pick(Object.keys(DEFAULTS));
  return { ...randomHierarchy(random, id, {}), decorator, defaults: DEFAULTS[decorator] };
}

const runOracle = (hierarchies) => JSON.parse(execFileSync("python3", ["-"], { input: printPython(hierarchies), encoding: "utf8" }));
const hasPython = spawnSync("python3", ["-c", "from dataclasses import KW_ONLY"]).status === 0;

describe.skipIf(!hasPython)(`the checker and CPython${hasPython ? "" : " (skipped: needs python3, 3.10 or later)"}`, () => {
  let trial;
  beforeAll(async () => {
    trial = await runTrial({ preamble, generate, runOracle });
    console.info(trial.summary);
  });

  test("reject the same classes", () => {
    expect(new Set(trial.classes.map(({ fields }) => !fields)).size).toBe(2);
    expect(shortest(trial.classes.filter(({ fields, rules }) => !fields !== rules.length > 0))).toEqual([]);
  });

  test("give the same fields in the same order", () => {
    const keys = ({ init }) => (init ? ["name", "init", "kwOnly", "required"] : ["name", "init"]);
    expect(shortest(trial.classes.filter((verdict) => verdict.fields && !sameFields(verdict, keys)))).toEqual([]);
  });

  test.each(["new", "super", "create", "copy", "write", "compare"])("fail the same uses: %s", (kind) => {
    const verdicts = trial.uses.filter(({ use }) => use.kind === kind);
    expect(new Set(verdicts.map(({ error }) => !error)).size).toBe(2);
    expect(shortest(verdicts.filter(({ error, rules }) => !!error !== rules.length > 0))).toEqual([]);
  });
});
