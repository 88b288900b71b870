import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { keyText } from "../program/syntax.js";
import { branch } from "./choices.js";
import { derivedFrom, orElse } from "./conditions.js";
import { evaluate } from "./expressions.js";
import { entriesOf, readProperty, without } from "./objects.js";
import { ABSENT } from "./questions.js";
import type { Run } from "./run.js";
import { distinct, force, type Frame, primitive, UNDEFINED, UNKNOWN, type Value } from "./values.js";

export function keyOf(run: Run, name: Node, frame: Frame): Value {
  const text = keyText(name);
  if (text !== undefined) return primitive(text);
  return ts.isComputedPropertyName(name) ? evaluate(run, name.expression, frame) : UNKNOWN;
}

export function withDefault(run: Run, value: Value, initializer: Node | undefined, frame: Frame): Value {
  if (!initializer) return value;
  const known = force(distinct(value));
  return branch(
    run,
    run.paths.where(known, ABSENT),
    () => evaluate(run, initializer, frame),
    () => known,
    (fallback) => orElse(known, fallback),
  );
}

function bindObject(run: Run, pattern: ts.ObjectBindingPattern, value: Value, frame: Frame): void {
  const taken: string[] = [];
  for (const element of pattern.elements) {
    const name = element.propertyName ?? element.name;
    if (!name) continue;
    if (element.dotDotDotToken) {
      bind(run, element, { kind: "object", entries: without(entriesOf(value), taken) }, frame);
    } else {
      taken.push(keyText(name) ?? "");
      const property = readProperty(run, value, keyOf(run, name, frame), element);
      bind(run, element, withDefault(run, property, element.initializer, frame), frame);
    }
  }
  if (value.kind === "argument") run.observer?.dereference?.(value, pattern);
}

function bindArray(run: Run, pattern: ts.ArrayBindingPattern, value: Value, frame: Frame): void {
  const list = force(value);
  if (list.kind === "argument") run.observer?.dereference?.(list, pattern);
  [...pattern.elements].forEach((element, index) => {
    if (!ts.isBindingElement(element)) return;
    let item: Value = derivedFrom(list);
    if (list.kind === "array")
      item = element.dotDotDotToken
        ? { ...list, items: list.items.slice(index) }
        : (list.items[index] ?? (list.open ? UNKNOWN : UNDEFINED));
    bind(run, element, withDefault(run, item, element.initializer, frame), frame);
  });
}

/** Gives a value to a variable, a parameter or a part of a destructuring pattern. */
export function bind(run: Run, declaration: Node, value: Value, frame: Frame): void {
  const { name } = declaration as { name?: Node };
  if (name && ts.isObjectBindingPattern(name)) bindObject(run, name, value, frame);
  else if (name && ts.isArrayBindingPattern(name)) bindArray(run, name, value, frame);
  else frame.variables.set(declaration, frame.live ? distinct(value) : value);
}

export function declareAll(run: Run, list: ts.VariableDeclarationList, frame: Frame): void {
  for (const declaration of list.declarations) {
    const value = run.linker.pinned([declaration]) ?? (declaration.initializer ? evaluate(run, declaration.initializer, frame) : UNDEFINED);
    bind(run, declaration, value, frame);
  }
}
