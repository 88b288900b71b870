// Binds a call's arguments to the fields of a class under a marker.
import * as ts from "typescript/ast";
import { misspelt } from "../../config/nearest.js";
import type { ClassInfo } from "../../model/class-info.js";
import { closure, deriversOf, isDerivable, smallestCompletions } from "../../model/declared/derivation.js";
import { argumentType, withoutOpenParameters } from "../../model/declared/field-types.js";
import { isRequired } from "../../model/declared/shape.js";
import { causeAt, pointAt } from "../../model/places.js";
import type { FieldInfo, Shape } from "../../model/shape.js";
import type { CallModel, Mention, UnknownKey } from "../../model/types.js";
import { flatArguments, type Given, givenKeys, type Passed } from "../../model/uses/given-keys.js";
import { type CallNode, locate, unwrap } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import { newCall } from "./call-site.js";
import { isExplicitlyUndefined, mismatchOf, typeOfPassed, typeQuestions } from "./mismatch.js";

const mention = ({ argument, node }: FieldInfo): Mention => ({ name: argument, location: pointAt(node) });

export class Binding {
  readonly call: CallModel;
  private readonly given = new Set<string>();
  /** Something is passed that may fill any field. */
  private open: boolean;
  private byType = false;

  /** `instance` is the class's type with the call's type arguments, where they are known. */
  constructor(
    private readonly node: CallNode,
    private readonly cls: ClassInfo,
    private readonly shape: Shape,
    private readonly instance?: Type,
  ) {
    this.call = newCall(node, cls.name);
    this.open = shape.open;
  }

  /** `new C(p1, …, pn, { keywords })`. */
  bindConstruction(): CallModel {
    if (this.shape.open) return this.call;
    const { passed, open } = flatArguments(this.cls.model, this.node);
    const fields = this.shape.fields.filter(({ init }) => init);
    const [slots, keywords] = [fields.filter(({ kwOnly }) => !kwOnly), fields.filter(({ kwOnly }) => kwOnly)];
    this.open ||= open;
    this.cls.model.types.prefetch(
      typeQuestions(
        this.cls,
        passed.slice(0, slots.length).map((value, index) => [slots[index].name, value]),
      ),
    );
    passed
      .slice(0, slots.length)
      .forEach((value, index) => this.bindSlot(slots[index], value, index === passed.length - 1 && !open ? fields : []));
    const [bag, ...surplus] = passed.slice(slots.length);
    if (bag && keywords.length > 0 && !this.isKeywordObject(bag, keywords)) {
      this.call.positionalKeyword = { location: locate(bag.node), fields: keywords.map(mention) };
      return this.call;
    }
    const extra = bag && keywords.length === 0 && !(isEmpty(bag) && surplus.length === 0) ? bag : surplus[0];
    if (extra) this.call.extra = { location: locate(extra.node), takes: slots.length + Math.sign(keywords.length), given: passed.length };
    if (bag && keywords.length > 0) this.bindKeys(this.keysOf(bag), keywords);
    return this.requireAll();
  }

  /** A factory or a copier takes every field by name. */
  bindByName(index: number, required: boolean): CallModel {
    const { passed, open } = flatArguments(this.cls.model, this.node);
    const [bag, fields] = [passed[index], this.shape.fields.filter(({ init }) => init)];
    this.open ||= open && !bag;
    if (bag && !this.shape.open) this.bindKeys(this.keysOf(bag), fields);
    return required ? this.requireAll() : this.call;
  }

  private keysOf({ expression }: Passed): Given {
    return expression ? givenKeys(this.cls.model, expression) : { keys: new Map(), open: true, byType: true };
  }

  private isKeywordObject(bag: Passed, keywords: readonly FieldInfo[]): boolean {
    const { model } = this.cls;
    const { types } = model;
    const isWrittenOut = isExplicitlyUndefined(bag) || (bag.expression && ts.isObjectLiteralExpression(unwrap(bag.expression)));
    const type = isWrittenOut ? undefined : typeOfPassed(model, bag);
    if (!type) return true;
    return types.present(type).some((one) => {
      if (types.isUnknowable(one)) return true;
      if (!types.isObject(one) || types.checker.isArrayLikeType(one) || one.getCallSignatures().length > 0) return false;
      const isBuiltIn = one.getSymbol()?.valueDeclaration?.kind === ts.SyntaxKind.VariableDeclaration;
      return !(isBuiltIn || model.classOfType(one)) || keywords.some(({ argument }) => one.getProperty(argument));
    });
  }

  /** `named` lists the fields when this is the last argument, which may be a keyword object that came too early. */
  private bindSlot(field: FieldInfo, value: Passed, named: readonly FieldInfo[]): void {
    const before = this.call.mismatches.length;
    this.bindValue(field, value);
    const mismatch = this.call.mismatches[before];
    const literal = mismatch && value.expression && ts.isObjectLiteralExpression(unwrap(value.expression));
    if (!literal || ![...this.keysOf(value).keys.keys()].some((key) => named.some(({ argument }) => argument === key))) return;
    mismatch.reason = "keywords-too-early";
    this.open = true;
  }

  private bindValue(field: FieldInfo, value: Passed, certain = true): void {
    const { cls, shape } = this;
    const mayBeLeftOut = !isRequired(shape, field) || isDerivable(shape, field.name) || !certain;
    if (!(mayBeLeftOut && isExplicitlyUndefined(value))) this.given.add(field.name);
    const declared = argumentType(cls, shape, field, this.instance);
    const type = this.instance ? declared : withoutOpenParameters(cls, declared);
    const mismatch =
      type &&
      mismatchOf(cls.model, value, { name: field.argument, type, mayBeLeftOut, cause: causeAt(field.node, "the field is declared here") });
    if (mismatch) this.call.mismatches.push(mismatch);
  }

  private bindKeys({ keys, open, byType }: Given, fields: readonly FieldInfo[]): void {
    this.open ||= open;
    this.byType ||= byType;
    for (const [name, key] of keys) {
      const field = fields.find(({ argument }) => argument === name);
      if (field) this.bindValue(field, key, key.certain);
      else if (key.certain || key.written)
        this.call.unknownKeys.push({
          name,
          location: locate(key.node),
          effect: "throws",
          ...this.explain(name, fields, keys),
          likely: !key.written,
        });
    }
  }

  /** Why a key is not accepted. The field that it was meant for is not reported as missing too. */
  private explain(name: string, accepted: readonly FieldInfo[], keys: Given["keys"]): Pick<UnknownKey, "reason" | "instead" | "cause"> {
    const field = this.shape.fields.find((one) => one.argument === name) ?? this.shape.fields.find((one) => one.name === name);
    const unused = accepted.filter(({ argument }) => !keys.has(argument));
    const meant =
      field ??
      unused.find(
        ({ argument }) =>
          argument ===
          misspelt(
            name,
            unused.map((one) => one.argument),
          ),
      );
    if (meant) this.given.add(meant.name);
    if (!field) return { reason: "no-field", instead: meant?.argument };
    const cause = causeAt(field.node, "the field is declared here");
    if (!field.init) return { reason: "not-in-init", cause };
    return accepted.includes(field) ? { reason: "renamed", instead: field.argument, cause } : { reason: "positional", cause };
  }

  private requireAll(): CallModel {
    const { shape } = this;
    const known = new Set([...this.given, ...shape.fields.filter(({ defaultIsValue }) => defaultIsValue).map(({ name }) => name)]);
    const reached = closure(shape, known);
    const missing = this.open ? [] : shape.fields.filter((field) => isRequired(shape, field) && !reached.has(field.name));
    if (missing.length === 0) return this.call;
    const argumentFor = (name: string): string => shape.fields.find((field) => field.name === name)?.argument ?? name;
    const completions =
      deriversOf(shape).length > 0
        ? smallestCompletions(
            shape,
            known,
            missing.map(({ name }) => name),
          ).map((names) => names.map(argumentFor))
        : undefined;
    this.call.missing = { fields: missing.map(mention), completions, likely: this.byType };
    return this.call;
  }
}

function isEmpty(passed: Passed): boolean {
  const node = passed.expression && unwrap(passed.expression);
  return isExplicitlyUndefined(passed) || (node !== undefined && ts.isObjectLiteralExpression(node) && node.properties.length === 0);
}
