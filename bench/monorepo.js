import { measureInterleaved } from "./measure/interleave.js";
import { generatedMonorepo, monorepoProject, ONE_TSCONFIG } from "./project/monorepo.js";
import { describeMachine, mebibytes, ratio, seconds, table } from "./report.js";
import { fieldlint } from "./tools/fieldlint.js";

const ALLOWED_COST = 1.5;

const LAYOUTS = [fieldlint("a tsconfig for each package", () => []), fieldlint("one tsconfig", () => ["--project", ONE_TSCONFIG])];

export async function run({ folders, size, runs }) {
  const projects = folders.length > 0 ? folders.map(monorepoProject) : [generatedMonorepo(size)];
  console.log(describeMachine(runs));
  for (const project of projects) {
    console.log(`\n${project.name}: ${project.tsconfigCount} tsconfigs\n`);
    const results = await measureInterleaved(
      LAYOUTS.map((tool) => ({ tool, project })),
      runs,
    );
    const rows = results.map(({ tool, files, findings, time, fastest, slowest, memory }) => {
      return [tool.name, files, findings, seconds(time), `${seconds(fastest)} to ${seconds(slowest)}`, mebibytes(memory)];
    });
    console.log(table(["Layout", "Files", "Findings", "Median", "Range", "Peak memory"], rows));
    const [apart, asOne] = results.map(({ time }) => time);
    const target = [
      "packages / one tsconfig, time",
      ratio(apart, asOne),
      `at most ${ALLOWED_COST}`,
      apart / asOne <= ALLOWED_COST ? "met" : "missed",
    ];
    console.log(`\n${table(["Ratio", "Measured", "Target", "Result"], [target])}`);
  }
}
