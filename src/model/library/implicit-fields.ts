import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { textOf, type Value } from "../../evaluate/values.js";
import { cached, memoize } from "../../workspace/memo.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { argumentsOf, wordPattern } from "../../program/syntax.js";
import { type Facts, isAbsent, literalFacts, matches, optionFacts } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/registry.js";
import type { Model } from "../model.js";
import type { FieldInfo } from "../shape.js";
import type { ListedKey } from "./key-sources.js";

const sharedCache = memoize((_model: Model) => new Map<unknown, Value[]>());

/** The class options that the library's own constructor is given for every class. */
export function sharedOptions(model: Model, { sharedOptions: shared }: LibraryTransform): Value[] {
  if (!shared) return [];
  return cached(sharedCache(model), shared, () => {
    const { project, linker } = model;
    const files = project.filesMatching(new RegExp(`\\bnew\\s+[\\w.]*${wordPattern([shared.constructor])}`));
    const calls = project.treesOf(files).flatMap((tree) => nodesOfKind<ts.NewExpression>(tree, SyntaxKind.NewExpression));
    const given = calls
      .filter(({ expression }) => expression.getText().endsWith(shared.constructor))
      .flatMap((call) => argumentsOf(call).slice(-1));
    const options = given.map((argument) => optionFacts([linker.valueOf(argument)])(shared.key));
    // Options that cannot be read are harmless unless the key is written somewhere.
    const written = project.filesMatching(new RegExp(`\\b${shared.key}["']?\\s*:`)).length > 0;
    return options.filter((value) => !isAbsent(value) && (value.kind === "object" || written));
  });
}

/** The fields that the library adds by itself. One that depends on an unknown option is marked `$unsure`. */
export function implicitFields(
  library: LibraryTransform,
  fields: readonly FieldInfo[],
  classFacts: Facts,
  node: Node,
  declaredIn: string,
): ListedKey[] {
  return (library.implicitFields ?? []).flatMap(({ name, option, exists, unlessField, facts }): ListedKey[] => {
    const setting = option === undefined ? undefined : classFacts(option);
    const verdicts = [
      ...(exists.when.some((pattern) => matches(classFacts, pattern))
        ? []
        : [exists.when.every((pattern) => matches(classFacts, pattern) === false) ? false : undefined]),
      ...(exists.unless ?? []).map((pattern) => negate(matches(classFacts, pattern))),
      ...(unlessField ? fields.map((field) => negate(matches(field.facts, unlessField))) : []),
      ...(setting ? [setting.kind === "primitive" ? setting.value !== false : undefined] : []),
      option === undefined || !fields.some((field) => textOf(field.facts("renames")) === option),
    ];
    if (verdicts.includes(false)) return [];
    return [
      {
        name: textOf(setting) ?? name,
        node,
        declaredIn,
        facts: literalFacts({ ...facts, $implicit: true, $unsure: verdicts.includes(undefined) }),
      },
    ];
  });
}

const negate = (verdict: boolean | undefined): boolean | undefined => (verdict === undefined ? undefined : !verdict);
