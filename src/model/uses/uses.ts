import * as ts from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { nodesOfKind } from "../../program/node-scan.js";
import { unwrap } from "../../program/syntax.js";
import type { Model } from "../model.js";
import type { CallModel, ComparisonModel, WriteModel } from "../types.js";
import type { CallUse } from "./call-specs.js";
import { receiverToAskAbout, useOfCall } from "./calls.js";
import { comparesObjects, comparisonOf, IDENTITY, RELATIONAL } from "./comparisons.js";
import { useOfNew, useOfSuper, valuesToAskAbout } from "./constructions.js";
import { makesClassesFromKeys } from "./factory-classes.js";
import { originOf } from "./receivers.js";
import type { Screen, UseKind } from "./screen.js";
import { type WriteSite, writeSitesIn } from "./write-sites.js";
import { refusedWrite } from "./writes.js";

export interface Uses {
  calls: CallModel[];
  writes: WriteModel[];
  comparisons: ComparisonModel[];
}

function callUses(model: Model, tree: ts.SourceFile, kinds: ReadonlySet<UseKind>, screen: Screen): CallUse[] {
  const constructions = kinds.has("new") ? nodesOfKind<ts.NewExpression>(tree, SyntaxKind.NewExpression) : [];
  const superCalls = model.usesDeclaredTransforms
    ? nodesOfKind(tree, SyntaxKind.SuperKeyword)
        .map(({ parent }) => parent)
        .filter(ts.isCallExpression)
    : [];
  const calls = kinds.has("call")
    ? nodesOfKind<ts.CallExpression>(tree, SyntaxKind.CallExpression).filter((node) => !ts.isDecorator(node.parent))
    : [];
  model.types.prefetch([
    ...constructions.flatMap((node) => valuesToAskAbout(model, node)),
    ...calls.flatMap((node) => receiverToAskAbout(model, node) ?? []),
  ]);
  return [
    ...constructions.map((node) => useOfNew(model, node)),
    ...superCalls.map((node) => useOfSuper(model, node)),
    ...calls.map((node) => useOfCall(model, node, screen.factoryNames)),
  ].flatMap((use) => use ?? []);
}

function writes(model: Model, tree: ts.SourceFile, { writtenKeys }: Screen): WriteModel[] {
  const needsNoType = ({ receiver }: WriteSite): boolean =>
    [SyntaxKind.ThisKeyword, SyntaxKind.NewExpression].includes(originOf(receiver).kind);
  const anyKey = !writtenKeys || model.presentLibraries.some(makesClassesFromKeys);
  const sites = writeSitesIn(model, tree).filter((site) => anyKey || writtenKeys.has(site.key) || needsNoType(site));
  model.types.prefetch(sites.filter((site) => !needsNoType(site)).map(({ receiver }) => unwrap(receiver)));
  const refused = sites.flatMap((site) => {
    const write = refusedWrite(model, site);
    return write ? [[site.write, write] as const] : [];
  });
  // One `Object.assign` is one mistake, however many keys it has.
  return [...new Map(refused.toReversed()).values()].reverse();
}

function comparisons(model: Model, tree: ts.SourceFile, kinds: ReadonlySet<UseKind>): ComparisonModel[] {
  const operators = [...(kinds.has("relational") ? RELATIONAL : []), ...(kinds.has("identity") ? IDENTITY : [])];
  const nodes = (operators.length > 0 ? nodesOfKind(tree, ...operators) : [])
    .map(({ parent }) => parent)
    .filter(ts.isBinaryExpression)
    .filter(comparesObjects);
  model.types.prefetch(nodes.map(({ left }) => unwrap(left)));
  return nodes.flatMap((node) => comparisonOf(model, node) ?? []);
}

/** The uses of classes in a file, of the kinds asked for. */
export function usesIn(model: Model, tree: ts.SourceFile, kinds: ReadonlySet<UseKind>, screen: Screen): Uses {
  const uses = callUses(model, tree, kinds, screen);
  return {
    calls: uses.flatMap((use) => ("call" in use ? [use.call] : [])),
    writes: kinds.has("write") ? writes(model, tree, screen) : [],
    comparisons: [...uses.flatMap((use) => ("comparison" in use ? [use.comparison] : [])), ...comparisons(model, tree, kinds)],
  };
}
