import { inBench } from "../locations.js";

/** The floor: what any checker on the compiler's API pays before it asks a question. */
export const load = {
  name: "load",
  args: () => [inBench("tools/load-program.js")],
  statuses: [0],
  verify(stdout, project) {
    if (!(Number(stdout) >= project.fileCount)) throw new Error("it loaded only part of the program");
    return { files: project.fileCount };
  },
};
