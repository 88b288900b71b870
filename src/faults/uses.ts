// Takes a file's sites from the index, and hands each to the check for its kind.
import * as ts from "typescript/ast";
import type { Model } from "../model/model.js";
import type { CallModel, ComparisonModel, WriteModel } from "../model/types.js";
import { originOf } from "../model/uses/receivers.js";
import { type WriteSite, writeSitesIn } from "../model/uses/write-sites.js";
import type { FileIndex } from "../program/index/file-index.js";
import { unwrap } from "../program/syntax.js";
import { gathered, joined } from "../workspace/lists.js";
import { memoizePair } from "../workspace/memo.js";
import type { CallUse } from "./calls/call-specs.js";
import { calleeToAskAbout, useOfNew, useOfSuper, valuesToAskAbout } from "./calls/constructions.js";
import { methodNames, receiverToAskAbout, useOfCall } from "./calls/method-calls.js";
import { comparisonOf } from "./comparisons.js";
import { refusedWrite } from "./refused-writes.js";
import type { Watch } from "./watch.js";

export type UseKind = "new" | "call" | "write" | "relational" | "identity";

/** What is looked for in each file of a project. */
export interface Search {
  model: Model;
  kinds: ReadonlySet<UseKind>;
  watch: Watch;
}

export interface Uses {
  calls: CallModel[];
  writes: WriteModel[];
  comparisons: ComparisonModel[];
}

const writeSitesOf = memoizePair((index: FileIndex, { model, watch }: Search): WriteSite[] => {
  const isWanted = watch.writesIn(index);
  return isWanted ? writeSitesIn(model, index, isWanted) : [];
});

const needsType = ({ receiver }: WriteSite): boolean =>
  ![ts.SyntaxKind.ThisKeyword, ts.SyntaxKind.NewExpression].includes(originOf(receiver).kind);

const receiversToAskAbout = (sites: readonly WriteSite[]): ts.Node[] => sites.filter(needsType).map(({ receiver }) => unwrap(receiver));

/** The expressions whose types the check of a file's uses will ask for. */
export function typedInUses(search: Search, index: FileIndex): ts.Node[] {
  const { model, kinds } = search;
  const names = methodNames(model);
  const calls = kinds.has("call") ? index.calls((name) => names.has(name)) : [];
  return [
    ...gathered(calls, (node) => receiverToAskAbout(model, node)),
    ...(kinds.has("write") ? receiversToAskAbout(writeSitesOf(index, search)) : []),
    ...(kinds.has("relational") ? index.orderings.map(({ left }) => unwrap(left)) : []),
  ];
}

function callUses({ model, kinds, watch }: Search, index: FileIndex): CallUse[] {
  const constructions = kinds.has("new") ? index.constructions : [];
  const superCalls = kinds.has("new") && model.usesDeclaredTransforms ? index.callsOf("super") : [];
  const calls = kinds.has("call") ? index.calls(watch.isCalled) : [];
  model.types.prefetch([
    ...gathered(constructions, (node) => calleeToAskAbout(model, node)),
    ...joined(constructions, (node) => valuesToAskAbout(model, node)),
    ...gathered(calls, (node) => receiverToAskAbout(model, node)),
  ]);
  return [
    ...constructions.map((node) => useOfNew(model, node)),
    ...superCalls.map((node) => useOfSuper(model, node)),
    ...calls.map((node) => useOfCall(model, node, watch)),
  ].filter((use) => use !== undefined);
}

function writes(search: Search, index: FileIndex): WriteModel[] {
  const { model } = search;
  const sites = writeSitesOf(index, search);
  if (sites.length === 0) return [];
  model.types.prefetch(receiversToAskAbout(sites));
  const refused = sites.flatMap((site) => {
    const write = refusedWrite(model, site);
    return write ? [[site.write, write] as const] : [];
  });
  // One `Object.assign` is one mistake, however many keys it has.
  return [...new Map(refused.toReversed()).values()].reverse();
}

function comparisons(model: Model, index: FileIndex, kinds: ReadonlySet<UseKind>): ComparisonModel[] {
  const orderings = kinds.has("relational") ? index.orderings : [];
  const identityTests = kinds.has("identity") ? index.identityTests : [];
  model.types.prefetch([...orderings, ...identityTests].map(({ left }) => unwrap(left)));
  return [
    ...gathered(orderings, (node) => comparisonOf(model, node, "relational")),
    ...gathered(identityTests, (node) => comparisonOf(model, node, "identity")),
  ];
}

/** The uses of classes in a file, of the kinds asked for. */
export function usesIn(search: Search, index: FileIndex): Uses {
  const { model, kinds } = search;
  const uses = callUses(search, index);
  return {
    calls: gathered(uses, (use) => ("call" in use ? use.call : undefined)),
    writes: kinds.has("write") ? writes(search, index) : [],
    comparisons: [...gathered(uses, (use) => ("comparison" in use ? use.comparison : undefined)), ...comparisons(model, index, kinds)],
  };
}
