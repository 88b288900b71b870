import { measureInterleaved } from "./measure/interleave.js";
import { effectProject, folderProject, generatedProject } from "./project/sources.js";
import { describeMachine, describeProject, mebibytes, ratio, seconds, table } from "./report.js";

/** The speed targets, each a ratio of two tools' medians. */
const TARGETS = [
  { figure: "time", of: "fieldlint", to: "tsc", atMost: 1 },
  { figure: "time", of: "typescript-eslint", to: "fieldlint", atLeast: 8 },
  { figure: "time", of: "fieldlint-file", to: "oxlint-file", atMost: 0.75 },
  { figure: "memory", of: "fieldlint", to: "tsc", atMost: 1.25 },
  { figure: "time", of: "fieldlint", to: "oxlint", atMost: 1 },
];

export async function run(options) {
  const projects =
    options.folders.length > 0
      ? options.folders.map((folder) => folderProject(folder, options))
      : [generatedProject(options.size), effectProject()];

  console.log(describeMachine(options.runs));
  for (const project of projects) {
    console.log(`\n${describeProject(project)}\n`);
    const results = await measureInterleaved(
      options.tools.map((tool) => ({ tool, project })),
      options.runs,
    );
    console.log(resultTable(results));
    const targets = targetRows(results);
    if (targets.length > 0) console.log(`\n${table(["Ratio", "Measured", "Target", "Result"], targets)}`);
  }
}

const resultOf = (results, name) => results.find(({ tool }) => tool.name === name);

function resultTable(results) {
  const base = resultOf(results, "tsc") ?? results[0];
  return table(
    ["Tool", "Files", "Findings", "Median", "Range", `Time / ${base.tool.name}`, "Peak memory", `Memory / ${base.tool.name}`],
    results.map((result) => [
      result.tool.name,
      result.files,
      result.findings ?? "-",
      seconds(result.time),
      `${seconds(result.fastest)} to ${seconds(result.slowest)}`,
      ratio(result.time, base.time),
      mebibytes(result.memory),
      ratio(result.memory, base.memory),
    ]),
  );
}

function targetRows(results) {
  return TARGETS.flatMap(({ figure, of, to, atMost = Infinity, atLeast = 0 }) => {
    const [value, base] = [of, to].map((name) => resultOf(results, name)?.[figure]);
    if (!value || !base) return [];
    const isMet = value / base >= atLeast && value / base <= atMost;
    const target = atLeast ? `at least ${atLeast}` : `at most ${atMost}`;
    return [[`${of} / ${to}, ${figure}`, ratio(value, base), target, isMet ? "met" : "missed"]];
  });
}
