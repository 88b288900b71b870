import path from "node:path";
import { Analyser } from "../../src/engine/analyser.ts";
import { findingsIn, layOutCase } from "../support/case-suite.js";
import { removeFolder, scratchFolder } from "../support/scratch.js";
import { printTypeScript } from "./print-typescript.js";
import { seeded } from "./random.js";
import { randomUses } from "./uses.js";

const SEED = Number(process.env.ORACLE_SEED ?? 1);
const HIERARCHIES = Number(process.env.ORACLE_HIERARCHIES ?? 100);
const HIERARCHIES_PER_FILE = 50;

/** Asks the oracle which classes it accepts, ends each hierarchy at its first rejected class, and adds uses of the others. */
function addUses(random, hierarchies, runOracle) {
  const accepted = runOracle(hierarchies).classes;
  let nextId = 0;
  for (const { classes, features } of hierarchies) {
    const rejected = classes.findIndex((owner) => !accepted[owner.name]);
    if (rejected >= 0) classes.length = rejected + 1;
    classes.forEach((owner, index) => {
      owner.fields = accepted[owner.name];
      owner.uses = owner.fields
        ? randomUses(random, owner, classes.slice(0, index + 1), features).map((use) => ({ ...use, id: nextId++ }))
        : [];
    });
  }
}

async function runChecker(text, compilerOptions) {
  const folder = scratchFolder();
  const analyser = new Analyser({ cwd: folder });
  try {
    const files = layOutCase(folder, { files: { "main.ts": text }, settings: { compilerOptions } });
    return { findings: await findingsIn(folder, files), explained: analyser.explain(path.join(folder, "main.ts"), {}).classes };
  } finally {
    analyser.close();
    removeFolder(folder);
  }
}

/**
 * Gives, for each generated class and use, the oracle's outcome beside the checker's `rules`.
 * `runOracle(hierarchies, compilerOptions)` returns `{ classes: { name: fields }, uses: { id: { error, values } } }`.
 */
export async function runTrial({ preamble, generate, runOracle }) {
  const random = seeded(SEED);
  const trial = { classes: [], uses: [] };
  for (let first = 0; first < HIERARCHIES; first += HIERARCHIES_PER_FILE) {
    const compilerOptions = { experimentalDecorators: (first / HIERARCHIES_PER_FILE) % 2 === 1 };
    const hierarchies = Array.from({ length: Math.min(HIERARCHIES_PER_FILE, HIERARCHIES - first) }, (_, index) =>
      generate(random, first + index),
    );
    addUses(random, hierarchies, (batch) => runOracle(batch, compilerOptions));
    const outcomes = runOracle(hierarchies, compilerOptions).uses;
    const { text, lineOf } = printTypeScript(preamble, hierarchies);
    const { findings, explained } = await runChecker(text, compilerOptions);

    const lines = text.split("\n");
    const ancestry = (owner) => (owner ? [...ancestry(owner.parent), lines[lineOf.get(owner) - 1]] : []);
    const rulesOn = (subject) =>
      findings.filter((finding) => finding.startsWith(`main.ts:${lineOf.get(subject)} `)).map((finding) => finding.split(" ")[1]);
    for (const { classes, features } of hierarchies) {
      for (const owner of classes) {
        const explanation = explained.find(({ name }) => name === owner.name);
        trial.classes.push({ features, fields: owner.fields, explanation, rules: rulesOn(owner), source: ancestry(owner) });
        for (const use of owner.uses) {
          trial.uses.push({
            features,
            owner,
            use,
            ...outcomes[use.id],
            rules: rulesOn(use),
            source: [...ancestry(owner), lines[lineOf.get(use) - 1]],
          });
        }
      }
    }
  }
  const failing = trial.uses.filter(({ error }) => error).length;
  const rejected = trial.classes.filter(({ fields }) => !fields).length;
  return {
    ...trial,
    summary: `seed ${SEED}: ${trial.classes.length} classes (${rejected} rejected), ${trial.uses.length} uses (${failing} failing)`,
  };
}

/** The shortest few of some disagreements, as text to paste into a test. */
export function shortest(verdicts) {
  const texts = verdicts.map(({ source, rules, error }) =>
    [...source, `checker: ${rules.join(", ") || "silent"}`, ...(error ? [`oracle: ${error}`] : [])].join("\n"),
  );
  return texts
    .sort((left, right) => left.length - right.length)
    .slice(0, 5)
    .map((text) => `(1 of ${texts.length})\n${text}`);
}

/** Whether `explain` gives the oracle's fields, in the oracle's order, as far as `keys` go. */
export function sameFields({ fields, explanation }, keys) {
  const outline = (list) => JSON.stringify(list?.map((field) => keys(field).map((key) => field[key])));
  return outline(fields) === outline(explanation?.fields);
}
