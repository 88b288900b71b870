import { inRepository } from "../locations.js";

export const fieldlint = (name, pathsOf) => ({
  name,
  args: (project) => [inRepository("bin/fieldlint.js"), "--format", "json", ...pathsOf(project)],
  statuses: [0, 1],
  verify(stdout, project) {
    if (stdout === "") throw new Error("it printed no report; has `npm run build` been run?");
    const { summary, diagnostics } = JSON.parse(stdout);
    if (!(summary.files > 0)) throw new Error("it checked no file");
    if (project.namedFileHasFault && !diagnostics.some(({ file }) => file === project.namedFile)) {
      throw new Error(`it missed the fault in ${project.namedFile}`);
    }
    return { files: summary.files, findings: diagnostics.length };
  },
});
