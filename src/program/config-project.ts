import fs from "node:fs";
import { ScriptTarget } from "typescript/ast";
import { type CompilerOptions, ModuleKind, ModuleResolutionKind } from "typescript/sync";
import { joinSpecifier, type Sources } from "../workspace/sources.js";
import { possibleSpecifiers } from "./index/text-hints.js";

/** A config is read without the standard library or any package, which makes its program cheap. */
export const CONFIG_OPTIONS: CompilerOptions = {
  allowJs: true,
  noEmit: true,
  noLib: true,
  noResolve: true,
  types: [],
  target: ScriptTarget.ESNext,
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
};

const ENDINGS = ["", ".js", ".ts", ".cjs", ".mjs", ".mts", "/index.js", "/index.ts"];
const MOST_FILES = 12;

function fileAt(location: string): string | undefined {
  const candidates = [...ENDINGS.map((ending) => location + ending), location.replace(/js$/, "ts")];
  return candidates.find((file) => /\.[cm]?[jt]s$/.test(file) && fs.existsSync(file));
}

/** A config and the first few files that it imports by a relative path. What lies in others stays unknown. */
export function configFiles(config: string, sources: Sources): string[] {
  const files = new Set([config]);
  for (const file of files) {
    const relative = possibleSpecifiers(sources.text(file)).filter((specifier) => specifier.startsWith("."));
    for (const found of relative.flatMap((specifier) => fileAt(joinSpecifier(file, specifier)) ?? []))
      if (files.size < MOST_FILES) files.add(found);
  }
  return [...files];
}
