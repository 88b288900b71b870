import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { textOf } from "../../evaluate/values.js";
import { argumentsOf, decoratorsOf } from "../../program/syntax.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { Shape } from "../shape.js";
import { callsOf } from "./fields.js";

export interface Deriver {
  owner: ClassInfo;
  /** The field that it makes, then those that it needs. A name that cannot be read is absent. */
  names: { name: string | undefined; node: Node }[];
}

export const deriversOf = memoize((shape: Shape): Deriver[] =>
  shape.owner.lineage.flatMap((owner) =>
    [...owner.node.members]
      .flatMap((member) => callsOf({ owner, decorators: decoratorsOf(member) }, shape.transform.fields.derivers))
      .filter(ts.isCallExpression)
      .map((call) => ({
        owner,
        names: argumentsOf(call).map((node) => ({
          name: ts.isSpreadElement(node) ? undefined : textOf(owner.model.linker.valueOf(node)),
          node,
        })),
      })),
  ),
);

export const isDerivable = (shape: Shape, name: string): boolean =>
  deriversOf(shape).some(({ names: [made] }) => made && (made.name ?? name) === name);

/** The fields that some lead to, themselves included. */
export function closure(shape: Shape, known: Iterable<string>): Set<string> {
  const reached = new Set(known);
  for (let size = -1; size !== reached.size;) {
    size = reached.size;
    for (const {
      names: [made, ...needed],
    } of deriversOf(shape)) {
      if (!made || !needed.every(({ name }) => name === undefined || reached.has(name))) continue;
      for (const name of made.name === undefined ? shape.fields.map((field) => field.name) : [made.name]) reached.add(name);
    }
  }
  return reached;
}

const MOST_TRIALS = 5_000;

/** The smallest sets of further fields after which all of `wanted` are reached. */
export function smallestCompletions(shape: Shape, known: ReadonlySet<string>, wanted: readonly string[]): string[][] {
  const forced = wanted.filter((name) => !isDerivable(shape, name));
  const reached = closure(shape, [...known, ...forced]);
  const choices = shape.fields.filter(({ name, init }) => init && !reached.has(name)).map(({ name }) => name);
  const completes = (extra: number[]): boolean => {
    const all = closure(shape, [...reached, ...extra.map((index) => choices[index])]);
    return wanted.every((name) => all.has(name));
  };
  for (let sets: number[][] = [[]]; sets.length > 0 && sets.length <= MOST_TRIALS;) {
    const complete = sets.filter(completes);
    if (complete.length > 0) return complete.map((extra) => [...forced, ...extra.map((index) => choices[index])]);
    sets = sets.flatMap((set) => choices.flatMap((_, index) => (index > (set.at(-1) ?? -1) ? [[...set, index]] : [])));
  }
  return [];
}
