import { measureInterleaved } from "./measure/interleave.js";
import { generatedProject } from "./project/sources.js";
import { describeMachine, describeProject, mebibytes, ratio, seconds, table } from "./report.js";

const FILE_GROWTH = 10;
const ALLOWED_COST_GROWTH = 12;

export async function run({ size, tools, runs }) {
  const projects = [generatedProject(size), generatedProject(size * FILE_GROWTH)];
  console.log(`${describeMachine(runs)}\n\n${projects.map(describeProject).join("\n")}\n`);

  const results = await measureInterleaved(
    projects.flatMap((project) => tools.map((tool) => ({ tool, project }))),
    runs,
  );
  const rows = tools.flatMap((tool) => {
    const [small, large] = results.filter((result) => result.tool === tool);
    return [
      growthRow(`${tool.name}, time`, small.time, large.time, seconds),
      growthRow(`${tool.name}, memory`, small.memory, large.memory, mebibytes),
    ];
  });
  console.log(table(["Tool", "1x", `${FILE_GROWTH}x`, "Growth", `At most ${ALLOWED_COST_GROWTH}`], rows));
}

function growthRow(label, small, large, format) {
  const verdict = large / small <= ALLOWED_COST_GROWTH ? "met" : "missed";
  return [label, format(small), format(large), ratio(large, small), small ? verdict : "-"];
}
