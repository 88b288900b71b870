// For a global install from git, which is how pre-commit gets a hook, npm runs `prepare` in a clone without its dependencies.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/esbuild")) {
  const here = ["--global=false", "--location=project", `--prefix=${process.cwd()}`];
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  // The output of `npm pack` is read as the tarball's name, so nothing is added to it.
  execFileSync(process.execPath, [process.env.npm_execpath, "ci", ...here, ...flags], { stdio: ["ignore", "ignore", "inherit"] });
}
