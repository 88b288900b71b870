// The ways in which one package runs compilers, from its scripts.
import type { Tsconfig } from "../workspace/tsconfigs.js";
import { type Command, commandsIn } from "./commands.js";
import { attempt, type Config } from "./config.js";
import type { Surroundings } from "./surroundings.js";
import { PROGRAMS } from "./tools/index.js";
import { byDeno, DENO_CONFIGS, nodemonLine } from "./tools/runtimes.js";
import { onlyChecks, tsconfigsOf, tscTool } from "./tools/typescript.js";
import { isMainScript, startsMatching, type Use } from "./use.js";

export interface FoundUse extends Use {
  /** The package that has it. */
  home: string;
  program: string;
  /** What shows it, as in `the script 'build'`. */
  sign: string;
  isMain: boolean;
}

export interface PackageUses {
  uses: FoundUse[];
  /** Whether a script runs `tsc` on a tsconfig and tells it not to emit. */
  checksOnly(config: Tsconfig): boolean;
  /** It has a `build` script, which may run a compiler that fieldlint does not see. */
  hasBuildScript: boolean;
}

function scriptsOf(around: Surroundings, folder: string): Map<string, string> {
  const manifest = around.manifest(folder);
  const lines = (table: Config): [string, string][] =>
    attempt(
      () => table.entries().map(([name, line]) => [name, line.at("command").or(line).text() ?? ""]),
      () => [],
    );
  const tables = [manifest.at("scripts"), manifest.at("wireit"), around.configIn(folder, DENO_CONFIGS).at("tasks")];
  const all = [...new Map(tables.flatMap(lines))];
  // Where two scripts run the same tool, the plainer one is the better evidence.
  const rank = (name: string): number => (name === "build" ? 0 : ["start", "dev", "test"].includes(name) ? 1 : 2);
  return new Map(all.sort(([a], [b]) => rank(a) - rank(b)));
}

function commandsOf(around: Surroundings, folder: string, scripts: ReadonlyMap<string, string>): Command[] {
  const behindNodemon = (command: Command): Command[] =>
    attempt(
      () => commandsIn(new Map([[command.script, nodemonLine(command, around)]]), command.folder, (program) => PROGRAMS.has(program)),
      () => [],
    );
  return commandsIn(scripts, folder, (program) => PROGRAMS.has(program) || program === "nodemon").flatMap((command) =>
    command.program === "nodemon" ? behindNodemon(command) : command,
  );
}

function usesOf(command: Command, around: Surroundings, home: string): FoundUse[] {
  const { program, folder, script } = command;
  const { tool, role } = PROGRAMS.get(program)!;
  const unknown = (doubt: string): Use[] =>
    role === "script"
      ? []
      : [
          {
            role,
            starts: startsMatching(folder, []),
            territory: role === "build" ? folder : undefined,
            compile: () => ({ name: program, doubt }),
          },
        ];
  return attempt(() => tool(command, around), unknown).map((use) => ({
    ...use,
    home,
    program,
    sign: `the script '${script}'`,
    isMain: isMainScript(script),
  }));
}

/** A `deno.json` with no `package.json` beside it is sign enough. */
function denoUses(around: Surroundings, home: string): FoundUse[] {
  const config = around.manifest(home).exists ? undefined : around.find(home, DENO_CONFIGS);
  if (config === undefined) return [];
  return [
    {
      role: "build",
      lists: () => true,
      compile: (file) => byDeno(around, home, file),
      home,
      program: "deno",
      sign: around.shown(config),
      isMain: true,
    },
  ];
}

/** Hundreds of scripts may run one tool in the same way, and every use is asked about every file. */
function withoutRepeats(uses: readonly FoundUse[]): FoundUse[] {
  const isSame = (a: FoundUse, b: FoundUse): boolean =>
    a.compile === b.compile &&
    a.lists === b.lists &&
    a.starts === b.starts &&
    a.role === b.role &&
    a.territory === b.territory &&
    a.incidental === b.incidental &&
    a.isMain === b.isMain;
  const kept: FoundUse[] = [];
  for (const use of uses) if (!kept.some((earlier) => isSame(earlier, use))) kept.push(use);
  return kept;
}

export function usesOfPackage(around: Surroundings, home: string): PackageUses {
  const scripts = scriptsOf(around, home);
  const commands = commandsOf(around, home, scripts);
  const checks = (command: Command, config: Tsconfig): boolean =>
    PROGRAMS.get(command.program)?.tool === tscTool &&
    onlyChecks(command, config) &&
    attempt(
      () => tsconfigsOf(command, around).includes(config),
      () => false,
    );
  return {
    uses: [...withoutRepeats(commands.flatMap((command) => usesOf(command, around, home))), ...denoUses(around, home)],
    checksOnly: (config) => commands.some((command) => checks(command, config)),
    hasBuildScript: scripts.has("build"),
  };
}
