import path from "node:path";
import { FieldlintError } from "../config/failure.js";
import { nearest } from "../config/nearest.js";
import { type ConfiguredTransform, TRANSFORM_OPTIONS, type TransformOptions } from "../config/transform-options.js";
import { type Linker, unresolved } from "../evaluate/linker.js";
import { force, idOf } from "../evaluate/values.js";
import type { TsSymbol } from "../program/types.js";
import type { Callable } from "./markers.js";

export interface Attachment {
  name: string;
  options: TransformOptions<Callable>;
}

function optionsOf(
  entry: ConfiguredTransform,
  exportId: (name: string, isFunction: boolean) => string | undefined,
): TransformOptions<Callable> {
  const options = Object.entries(entry).filter(([name]) => Object.hasOwn(TRANSFORM_OPTIONS, name));
  const resolved = options.map(([name, value]) => {
    const isFunction = name === "fieldSpecifiers" || name === "derivers";
    return [name, Array.isArray(value) ? value.map((item: string) => ({ name: item, id: exportId(item, isFunction) })) : value];
  });
  return Object.fromEntries(resolved) as TransformOptions<Callable>;
}

function attachTo(linker: Linker, entry: ConfiguredTransform, module: TsSymbol): [string, Attachment] {
  const { checker } = linker.project.types;
  const exportId = (name: string): string | undefined => idOf(force(linker.memberOf({ kind: "module", symbol: module }, name)));
  const commonJs = module.getExports().get("export=" as never);
  const id = exportId(entry.export) ?? (entry.export === "default" && commonJs ? idOf(force(linker.symbolValue(commonJs))) : undefined);
  if (id) return [id, { name: entry.export, options: optionsOf(entry, exportId) }];
  const similar = nearest(
    entry.export,
    checker.getExportsOfModule(module).map(({ name }) => name),
  );
  const hint = similar ? ` Did you mean '${similar}'?` : "";
  throw new FieldlintError(
    `${path.basename(entry.configFile)}: 'transforms' names '${entry.export}', which '${entry.module}' does not export as a class or function.${hint}`,
  );
}

/** The settings' transforms, by the declaration that each is attached to. */
export function attachments(linker: Linker, entries: readonly ConfiguredTransform[]): Map<string, Attachment> {
  const { project } = linker;
  return new Map(
    entries.flatMap((entry): [string, Attachment][] => {
      const files = project.moduleFiles(entry.module, path.dirname(entry.configFile)).filter((file) => project.isLoaded(file));
      const modules = files.flatMap((file) => project.types.checker.getSymbolOfSourceFile(file) ?? []);
      if (modules.length > 0) return modules.map((module) => attachTo(linker, entry, module));
      // A package with no types is known only by how it is imported.
      const options = optionsOf(entry, (name, isFunction) => (isFunction ? unresolved(entry.module, name).id : undefined));
      return [[unresolved(entry.module, entry.export).id!, { name: entry.export, options }]];
    }),
  );
}
