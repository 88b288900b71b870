import path from "node:path";
import { parseArgs } from "node:util";
import { TOOLS } from "./tools/index.js";

const TOOL_NAMES = TOOLS.map((tool) => tool.name);

export const USAGE = `Usage: npm run bench -- [FOLDER...] [options]

Times whole processes on a temporary copy of each FOLDER, which needs a tsconfig.json.
With no FOLDER: a generated class-heavy project, then the sources of effect 3.
fieldlint is measured as last built, so run \`npm run build\` first.

  --file PATH    The named file, relative to FOLDER (default: a median-sized file with a class)
  --paths A,B    What the linters check, relative to FOLDER (default: the tsconfig's program)
  --runs N       Timed runs of each tool (default: 5)
  --tools A,B    Any of ${TOOL_NAMES.join(", ")}
  --size N       Files in the generated project (default: 1000)
  --scaling      Compare generated projects of N and 10 N files (default tool: fieldlint)
  --monorepo     Compare a workspace, or a generated one, with its files under one tsconfig
  --help`;

export function readOptions(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      file: { type: "string" },
      paths: { type: "string" },
      runs: { type: "string", default: "5" },
      tools: { type: "string" },
      size: { type: "string", default: "1000" },
      scaling: { type: "boolean" },
      monorepo: { type: "boolean" },
      help: { type: "boolean" },
    },
  });
  if (values.scaling && positionals.length > 0) throw new Error("--scaling generates its projects and takes no folder");
  const unfit = values.monorepo && ["file", "paths", "tools", "scaling"].find((name) => values[name]);
  if (unfit) throw new Error(`--monorepo times fieldlint on a whole workspace and takes no --${unfit}`);
  if ((values.file || values.paths) && positionals.length !== 1) throw new Error("--file and --paths need exactly one folder");

  // npm runs scripts from the package root and keeps the caller's folder in INIT_CWD.
  const callerFolder = process.env.INIT_CWD ?? process.cwd();
  return {
    ...values,
    folders: positionals.map((folder) => path.resolve(callerFolder, folder)),
    paths: values.paths?.split(","),
    runs: positiveInteger("--runs", values.runs),
    size: positiveInteger("--size", values.size),
    tools: selectTools(values.tools?.split(",") ?? (values.scaling ? ["fieldlint"] : TOOL_NAMES)),
  };
}

function positiveInteger(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${flag} takes a positive integer, not '${text}'`);
  return Number(text);
}

function selectTools(names) {
  const unknown = names.find((name) => !TOOL_NAMES.includes(name));
  if (unknown !== undefined) throw new Error(`unknown tool '${unknown}'; choose from ${TOOL_NAMES.join(", ")}`);
  return TOOLS.filter((tool) => names.includes(tool.name));
}
