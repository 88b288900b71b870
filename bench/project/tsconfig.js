import path from "node:path";
// TypeScript 6, which still understands the options that 7 removed.
import ts from "typescript";

const UNREADABLE_CONFIG_CODES = new Set([5083, 6053]);

/** They concern only output, caches or the parser's own bookkeeping, and some can stop a check. */
const IRRELEVANT = [
  "composite",
  "configFilePath",
  "declarationDir",
  "emitDeclarationOnly",
  "ignoreDeprecations",
  "incremental",
  "newLine",
  "noCheck",
  "outDir",
  "pathsBasePath",
  "plugins",
  "rootDir",
  "tsBuildInfoFile",
];
const REMOVED = [
  "charset",
  "downlevelIteration",
  "importsNotUsedAsValues",
  "keyofStringsOnly",
  "noImplicitUseStrict",
  "noStrictGenericChecks",
  "out",
  "outFile",
  "preserveValueImports",
  "suppressExcessPropertyErrors",
  "suppressImplicitAnyIndexErrors",
];
const ALWAYS_ON = ["allowSyntheticDefaultImports", "alwaysStrict", "esModuleInterop"];

const ENUMS = {
  target: { ...ts.ScriptTarget, [ts.ScriptTarget.ESNext]: "esnext" },
  module: ts.ModuleKind,
  moduleResolution: { ...ts.ModuleResolutionKind, [ts.ModuleResolutionKind.Node10]: "node10" },
  moduleDetection: ts.ModuleDetectionKind,
  jsx: [undefined, "preserve", "react", "react-native", "react-jsx", "react-jsxdev"],
};

/** Flattens a tsconfig into settings that TypeScript 6 and 7 both accept, and lists what had to change. */
export function readPortableConfig(configFile) {
  const { options, fileNames } = parse(configFile);
  const compilerOptions = toJson(options);
  const adjustments = [];
  const adjust = (name, value) => {
    compilerOptions[name] = value;
    adjustments.push(value === undefined ? `no ${name}` : `${name} ${JSON.stringify(value)}`);
  };

  for (const name of REMOVED) if (name in options) adjust(name, undefined);
  for (const name of ALWAYS_ON) if (options[name] === false) adjust(name, true);
  if (["es3", "es5"].includes(compilerOptions.target)) adjust("target", "es2015");
  if (["none", "amd", "umd", "system"].includes(compilerOptions.module)) adjust("module", "commonjs");
  if (["node10", "classic"].includes(compilerOptions.moduleResolution)) {
    adjust("moduleResolution", "bundler");
    adjust("resolvePackageJsonExports", false);
  }
  if (options.baseUrl) adjust("baseUrl", undefined);
  compilerOptions.paths = absolutePaths(options);

  const isInstalled = (name) =>
    name === "*" || ts.resolveTypeReferenceDirective(name, configFile, options, ts.sys).resolvedTypeReferenceDirective;
  if (options.types && !options.types.every(isInstalled)) adjust("types", options.types.filter(isInstalled));

  return { compilerOptions, fileNames, adjustments };
}

function parse(configFile) {
  const fail = ({ messageText }) => {
    throw new Error(`cannot read the tsconfig: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(configFile, {}, { ...ts.sys, onUnRecoverableConfigFileDiagnostic: fail });
  const fault = parsed.options.configFile.parseDiagnostics[0] ?? parsed.errors.find(({ code }) => UNREADABLE_CONFIG_CODES.has(code));
  if (fault) fail(fault);
  if (parsed.fileNames.length === 0) throw new Error("the tsconfig includes no file; for a monorepo, name one package's folder");
  return parsed;
}

function toJson(options) {
  const json = { ...options, lib: options.lib?.map((file) => file.replace(/^lib\.|\.d\.ts$/g, "")) };
  for (const name of IRRELEVANT) delete json[name];
  for (const [name, names] of Object.entries(ENUMS)) json[name] = names[options[name]]?.toLowerCase();
  return json;
}

/** Without `baseUrl`, its imports would silently become `any` and make every tool look fast. */
function absolutePaths({ baseUrl, paths, pathsBasePath }) {
  const patterns = baseUrl ? { "*": ["*"], ...paths } : paths;
  const absolute = (target) => path.resolve(baseUrl ?? pathsBasePath, target);
  return patterns && Object.fromEntries(Object.entries(patterns).map(([pattern, targets]) => [pattern, targets.map(absolute)]));
}
