import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import { beforeAll, describe, expect, test } from "vitest";
import { builtinRules } from "../../rules/index.ts";
import { Analyser } from "../../src/engine/analyser.ts";
import { layOutCase } from "../support/case-suite.js";
import { fixtures, removeFolder, scratchFolder } from "../support/scratch.js";
import { PATHS, PREAMBLE, printClass, randomConstruction } from "./constructions.js";
import { seeded } from "./random.js";

const ts = createRequire(path.join(fixtures, "package.json"))("typescript");

const SEED = Number(process.env.ORACLE_SEED ?? 1);
const HIERARCHIES = Number(process.env.ORACLE_HIERARCHIES ?? 100);
const HIERARCHIES_PER_FILE = 50;
const SUPPLIED = -1;
const [EARLY, OVERWRITTEN] = ["early-field-read", "field-overwritten"];

const lineageOf = (cls) => (cls ? [...lineageOf(cls.parent), cls] : []);
const publicKeysOf = (cls) => lineageOf(cls).flatMap(({ fields, modifier }) => (modifier ? [] : fields.map(({ key }) => key)));

/** What one construction shows: the fields that were read before their value, and those whose setting up lost one. */
function construct(Class, publicKeys, host, { args, outside }) {
  const reads = [];
  const wipes = [];
  host.on = outside;
  host.see = (key, value) => reads.push({ key, value });
  host.setUp = (instance, key, value) => {
    if (instance[key] !== undefined && instance[key] !== SUPPLIED) wipes.push({ key, old: instance[key], readsBefore: reads.length });
    return value;
  };
  // Code that is handed the instance may fill its public fields, so it does on half of the paths.
  host.register = (instance) => {
    for (const key of outside ? publicKeys : []) instance[key] ??= SUPPLIED;
  };
  let instance;
  try {
    instance = new Class(...args);
  } catch (error) {
    if (error.name !== "RangeError") throw error;
  }
  const isLost = ({ key, old, readsBefore }) => instance?.[key] !== old || reads.slice(readsBefore).some((read) => read.key === key);
  const blank = reads.filter(({ value }) => value === undefined).map(({ key }) => key);
  const seen = { completed: instance !== undefined, blank, lost: wipes.filter(isLost).map(({ key }) => key) };
  // A read that saw a value which a subclass's field then replaced saw a default.
  const defaults = wipes.filter(({ key, old }) => reads.some((read) => read.key === key && read.value === old)).map(({ key }) => key);
  return { ...seen, defaults, early: blank.filter((key) => instance?.[key] !== undefined) };
}

function runAll(classes, defines) {
  const source = [PREAMBLE, ...classes.map((cls) => printClass(cls, { probed: true, defines })), `[${classes.map(({ name }) => name)}];`];
  const compilerOptions = { target: "ES2022", useDefineForClassFields: defines };
  const host = {};
  // What is scheduled for later plays no part in the construction, so it is never run.
  const context = { host, setTimeout: () => {}, Promise: { resolve: () => new Promise(() => {}) } };
  const constructors = vm.runInNewContext(ts.transpileModule(source.join("\n"), { compilerOptions }).outputText, context);
  return new Map(classes.map((cls, index) => [cls, PATHS.map((one) => construct(constructors[index], publicKeysOf(cls), host, one))]));
}

function checkAll(classes, defines) {
  const folder = scratchFolder();
  const analyser = new Analyser({ cwd: folder });
  try {
    const texts = [`export {};\n${PREAMBLE}`, ...classes.map((cls) => printClass(cls))];
    const settings = { compilerOptions: { useDefineForClassFields: defines } };
    const files = layOutCase(folder, { files: { "main.ts": texts.join("\n") }, settings });
    const rules = builtinRules.filter(({ id }) => id === EARLY || id === OVERWRITTEN);
    let end = 0;
    const ends = texts.map((text) => (end += text.length + 1));
    return analyser.analyse({ files, rules, classFields: () => "auto" }).findings.map(({ rule, message, primary, likely }) => ({
      rule,
      key: /'(\w+)'/.exec(message)[1],
      cls: classes[ends.findIndex((one) => primary.start < one) - 1],
      proven: !likely,
    }));
  } finally {
    analyser.close();
    removeFolder(folder);
  }
}

function runTrial() {
  const random = seeded(SEED);
  const trial = { findings: [], certain: [] };
  for (let first = 0; first < HIERARCHIES; first += HIERARCHIES_PER_FILE) {
    const defines = (first / HIERARCHIES_PER_FILE) % 2 === 0;
    const length = Math.min(HIERARCHIES_PER_FILE, HIERARCHIES - first);
    const classes = Array.from({ length }, (_, index) => randomConstruction(random, first + index, defines)).flat();
    const outcomes = runAll(classes, defines);
    const findings = checkAll(classes, defines);
    for (const finding of findings) {
      const { rule, key, cls } = finding;
      const shows = ({ blank, defaults, lost }) => (rule === EARLY ? [...blank, ...defaults] : lost).includes(key);
      const all = outcomes.get(cls);
      trial.findings.push({ ...finding, defines, happens: all.some(shows), always: all.every((one) => !one.completed || shows(one)) });
    }
    for (const [cls, all] of outcomes) {
      const [one, ...others] = all.filter(({ completed }) => completed);
      for (const key of new Set(one?.early.filter((early) => others.every((other) => other.early.includes(early))))) {
        // A fault that a class inherits is reported once, for the base. A read of a value that a field wiped is reported as the wipe.
        const explains = ({ rule }) => rule === EARLY || all.some(({ lost }) => lost.includes(key));
        const found = findings.some((finding) => finding.key === key && lineageOf(cls).includes(finding.cls) && explains(finding));
        trial.certain.push({ rule: EARLY, cls, key, defines, found });
      }
    }
  }
  return trial;
}

/** The shortest few of some disagreements, as text to paste into a test. */
const shortest = (verdicts) =>
  verdicts
    .map(({ rule, key, cls, defines }) =>
      [`${rule} '${key}', fields ${defines ? "defined" : "assigned"}`, ...lineageOf(cls).map((one) => printClass(one))].join("\n"),
    )
    .sort((left, right) => left.length - right.length)
    .slice(0, 5);

describe("the timeline and Node", () => {
  let trial;
  const count = (list, key) => `${list.filter((one) => one[key]).length} of ${list.length}`;
  beforeAll(() => {
    trial = runTrial();
    console.info(
      `seed ${SEED}: ${count(trial.findings, "happens")} findings happen, ${count(trial.certain, "found")} certain early reads are found`,
    );
  });

  test.each([EARLY, OVERWRITTEN])("every finding happens on some path: %s", (rule) => {
    const findings = trial.findings.filter((finding) => finding.rule === rule);
    expect(findings).not.toEqual([]);
    expect(shortest(findings.filter(({ happens }) => !happens))).toEqual([]);
  });

  test("an early read that is an error happens on every path", () => {
    const errors = trial.findings.filter(({ rule, proven }) => rule === EARLY && proven);
    expect(errors).not.toEqual([]);
    expect(shortest(errors.filter(({ always }) => !always))).toEqual([]);
  });

  test("nine in ten of the early reads that happen on every path are found", () => {
    const missed = trial.certain.filter(({ found }) => !found);
    expect(missed.length / trial.certain.length, shortest(missed).join("\n\n")).toBeLessThanOrEqual(0.1);
  });
});
