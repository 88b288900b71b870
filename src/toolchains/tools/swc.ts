import path from "node:path";
import { isWithin, resolvePath } from "../../config/paths.js";
import { matchPatterns } from "../../config/patterns.js";
import { isJavaScript } from "../../workspace/sources.js";
import { Config, dataOfJson, Unreadable } from "../config.js";
import { targetNamed } from "../record.js";
import { nestSwc, swc } from "../records/index.js";
import type { Surroundings } from "../surroundings.js";
import { byRecord, type Compilation, optionsOf, type Tool } from "../use.js";
import { projectUse } from "./typescript.js";

/** The `.swcrc` nearest to a file, or of an array in it the first entry that matches. */
export function swcrcFor(around: Surroundings, file: string, given?: string): Config {
  const config = around.config(given ?? around.findAbove(path.dirname(file), [".swcrc"]));
  if (!config.isList) return config;
  const matches = (patterns: Config): boolean => patterns.items().some((pattern) => pattern.pattern()?.test(file));
  const applies = (entry: Config): boolean => (!entry.at("test").exists || matches(entry.at("test"))) && !matches(entry.at("exclude"));
  return config.items().find(applies) ?? Config.ABSENT;
}

/** SWC under some layers of options, of which the first wins. */
export function bySwc(around: Surroundings, folder: string, file: string, layers: readonly Config[]): Compilation {
  const setting = (...keys: string[]): Config => layers.map((layer) => layer.at(...keys)).find(({ exists }) => exists) ?? Config.ABSENT;
  const transform = (key: string): Config => setting("jsc", "transform", key);
  const isLoose = setting("jsc", "loose").flag() || setting("jsc", "assumptions", "setPublicClassFields").flag();
  const proposal = transform("decoratorVersion").text() ?? "2021-12";
  const compilation = byRecord(
    swc,
    around.version(swc.package, folder),
    {
      useDefineForClassFields: isLoose ? false : transform("useDefineForClassFields").flag(),
      target: targetNamed(setting("jsc", "target").text() ?? "es5"),
      experimentalDecorators: proposal === "2021-12" && (!isJavaScript(file) || transform("legacyDecorator").flag()),
      emitDecoratorMetadata: transform("decoratorMetadata").flag(),
    },
    file,
  );
  const deciding = layers.filter((layer) => layer.origin !== "" && layer.at("jsc").exists);
  return { ...compilation, configs: deciding.map(({ origin }) => origin) };
}

/** Options that a tool passes to SWC, over the `.swcrc` unless they turn that off. */
export function withSwcrc(around: Surroundings, file: string, inline: Config): Config[] {
  return inline.at("swcrc").flag() === false ? [inline] : [inline, swcrcFor(around, file)];
}

const asLayer = (transform: Record<string, unknown>, origin = ""): Config => new Config(dataOfJson({ jsc: { transform } }), origin);

/** unplugin-swc takes the flag and the decorator options from the nearest tsconfig, but not the target. */
export function byUnpluginSwc(around: Surroundings, folder: string, file: string, inline: Config): Compilation {
  const given = inline.at("tsconfigFile");
  const named = given.text();
  const config = given.flag() === false ? undefined : around.tsconfig(named && resolvePath(folder, named), path.dirname(file));
  const options = optionsOf(config);
  if (options?.incomplete) throw new Unreadable(`a base of '${around.shown(config!.file)}' is missing`);
  const fromTsconfig = asLayer(
    { useDefineForClassFields: options?.useDefineForClassFields, decoratorMetadata: options?.emitDecoratorMetadata },
    config && around.shown(config.file),
  );
  const [own, ...swcrc] = withSwcrc(around, file, inline);
  const compilation = bySwc(around, folder, file, [own, fromTsconfig, ...swcrc]);
  return { ...compilation, name: "unplugin-swc", emit: { ...compilation.emit, first: undefined } };
}

const FLAGS_WITH_VALUES = `-d --out-dir -o --out-file --config-file -C --config --ignore --only --extensions --env-name
  -s --source-maps --out-file-extension --workers`.split(/\s+/);

export const swcTool: Tool = (command, around) => {
  const given = matchPatterns(command.folder, command.operands(...FLAGS_WITH_VALUES));
  const compile = (file: string): Compilation => {
    if (command.values("-C", "--config").some((option) => option.startsWith("jsc.")))
      throw new Unreadable(`the script '${command.script}' sets its options with flags`);
    const swcrc = command.has("--no-swcrc") ? Config.ABSENT : swcrcFor(around, file, command.path("--config-file"));
    return bySwc(around, command.folder, file, [swcrc]);
  };
  return [{ role: "build", lists: given, compile }];
};

/** Nest's swc builder lays the project's `.swcrc` over defaults of its own. */
export function byNestSwc(around: Surroundings, folder: string, file: string, swcrcPath = ".swcrc"): Compilation {
  const own = resolvePath(folder, swcrcPath);
  const swcrc = around.configIn(path.dirname(own), [path.basename(own)]);
  const { name, emit, doubt } = byRecord(nestSwc, around.version(nestSwc.package, folder), {}, file);
  const defaults = asLayer({ useDefineForClassFields: emit?.initialized === "define", decoratorMetadata: emit?.decoratorMetadata });
  const compilation = bySwc(around, folder, file, [swcrc, defaults]);
  return { ...compilation, name: `${name} with SWC`, doubt: doubt ?? compilation.doubt };
}

export const nestTool: Tool = (command, around) => {
  const { folder } = command;
  if (!["build", "start"].includes(command.operands()[0])) return [];
  const config = around.config(command.path("-c", "--config") ?? around.find(folder, ["nest-cli.json", ".nestcli.json", ".nest-cli.json"]));
  const chosen = config.at("compilerOptions", "builder");
  const builder = command.value("-b", "--builder") ?? chosen.at("type").or(chosen).text() ?? "tsc";
  const projects = config.at("projects").entries();
  const parts = projects.length > 0 ? projects.map(([, project]) => project) : [config];
  return parts.flatMap((part) => {
    const sources = resolvePath(folder, part.at("sourceRoot").text() ?? "src");
    const lists = (file: string): boolean => isWithin(sources, file) && !isJavaScript(file) && !/[.-]spec\.ts$/.test(file);
    const swcrcPath = chosen.at("options", "swcrcPath").text();
    if (builder === "swc") return { role: "build", lists, compile: (file) => byNestSwc(around, folder, file, swcrcPath) };
    if (builder === "rspack") return { role: "build", lists, compile: (file) => byNestRspack(around, folder, file) };
    // Its webpack builder uses ts-loader.
    const named = part.at("compilerOptions", "tsConfigPath").or(chosen.at("options", "configPath")).text();
    const given = command.path("-p", "--path") ?? (named ? resolvePath(folder, named) : around.find(folder, ["tsconfig.build.json"]));
    const tsconfig = around.tsconfig(given, folder);
    return tsconfig ? projectUse(around, tsconfig) : [];
  });
};

function byNestRspack(around: Surroundings, folder: string, file: string): Compilation {
  return { ...bySwc(around, folder, file, [asLayer({ decoratorMetadata: true })]), name: "the Nest CLI with Rspack", advice: undefined };
}
