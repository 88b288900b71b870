import { createRequire } from "node:module";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runCompiled } from "../support/run-program.js";
import { fixtures, removeFolder, scratchFolder, writeFiles } from "../support/scratch.js";
import { memberOf, randomHierarchy } from "./hierarchies.js";
import { printTypeScript } from "./print-typescript.js";
import { runTrial, sameFields, shortest } from "./trial.js";

const ts = createRequire(path.join(fixtures, "package.json"))("typescript");

// Only a TypeError counts as a rejection; any other error stops the program and fails the test.
const preamble = `import { Data, dataclass, derives, field, fields, KwOnly } from "fieldlint/dataclass";
const report: any = { classes: {}, uses: {} };
function attempt(define: () => void) { try { define(); } catch (error) { if (!(error instanceof TypeError)) throw error; return error.message; } }
function describe(name: string, owner: any) { report.classes[name] = fields(owner); }
function use(id: number, run: () => unknown) { const outcome: any = (report.uses[id] = {}); outcome.error = attempt(() => { outcome.values = run(); }); }`;

function runOracle(hierarchies, compilerOptions) {
  const source = `${printTypeScript(preamble, hierarchies).text}\nconsole.log(JSON.stringify(report));`;
  const { outputText } = ts.transpileModule(source, { compilerOptions: { ...compilerOptions, target: "ES2022", module: "ES2022" } });
  const folder = writeFiles(scratchFolder(), { "out/main.js": outputText });
  try {
    const { stdout, stderr } = runCompiled(folder);
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  } finally {
    removeFolder(folder);
  }
}

const generate = (random, id) => ({
  ...randomHierarchy(random, id, { runtime: true, invisible: random.chance(0.5) }),
  decorator: "dataclass",
});

/** Whether each passed value is in its field, and only optional fields are empty. */
function storesValues({ owner, use, values }) {
  const { positional = [], keywords } = use.call ?? use;
  const passed = [...positional, ...keywords].filter(Boolean);
  return (
    passed.every(({ name, value }) => values[name] === Number(value)) &&
    owner.fields.every(({ name }) => typeof values[name] === "number" || memberOf(owner, name).form === "optional")
  );
}

describe("the checker and the runtime", () => {
  let trial;
  beforeAll(async () => {
    trial = await runTrial({ preamble, generate, runOracle });
    console.info(trial.summary);
  });

  // The checker may go quiet about a class once it has reported it or an ancestor.
  const usesOfSoundClasses = () => {
    const reported = new Set(trial.classes.filter(({ rules }) => rules.length > 0).map(({ source }) => source.at(-1)));
    return trial.uses.filter(({ source }) => !source.some((line) => reported.has(line)));
  };

  test("a class that the runtime rejects is reported", () => {
    const rejected = trial.classes.filter(({ fields }) => !fields);
    const reported = new Set(trial.classes.filter(({ rules }) => rules.length > 0).map(({ source }) => source.at(-1)));
    expect(rejected).not.toEqual([]);
    expect(shortest(rejected.filter(({ source }) => !source.some((line) => reported.has(line))))).toEqual([]);
  });

  test("a reported class is rejected, where the runtime can see which fields are required", () => {
    expect(shortest(trial.classes.filter(({ features, fields, rules }) => !features.invisible && fields && rules.length > 0))).toEqual([]);
  });

  test("fields are as explain gives them", () => {
    const keys = ({ init }) => (init ? ["name", "init", "argument", "kwOnly"] : ["name", "init"]);
    expect(shortest(trial.classes.filter((verdict) => verdict.fields && !sameFields(verdict, keys)))).toEqual([]);
  });

  test.each(["new", "super", "create", "copy", "write", "compare"])("an accepted use runs: %s", (kind) => {
    const verdicts = usesOfSoundClasses().filter(({ use }) => use.kind === kind);
    expect(new Set(verdicts.map(({ error }) => !error)).size).toBe(2);
    expect(shortest(verdicts.filter(({ error, rules }) => error && rules.length === 0))).toEqual([]);
  });

  test("an accepted call gives every field its value", () => {
    const accepted = usesOfSoundClasses().filter(
      ({ use, rules, error }) => !["write", "compare"].includes(use.kind) && rules.length === 0 && !error,
    );
    expect(accepted).not.toEqual([]);
    expect(shortest(accepted.filter((verdict) => !storesValues(verdict)))).toEqual([]);
  });

  test("a reported use throws, unless only types show the fault", () => {
    const isVisible = (rule, { invisible }) => rule !== "argument-type" && !(invisible && rule === "missing-argument");
    expect(
      shortest(usesOfSoundClasses().filter(({ features, error, rules }) => !error && rules.some((rule) => isVisible(rule, features)))),
    ).toEqual([]);
  });
});
