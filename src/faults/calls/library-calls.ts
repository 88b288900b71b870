// Checks the values in a call of a library against the fields that the library knows.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { type Forced, primitive, textOf } from "../../evaluate/values.js";
import { propertyType } from "../../model/declared/field-types.js";
import { outlineOf } from "../../model/library/shape.js";
import { untilSaved } from "../../model/life/events.js";
import { isSetByHook } from "../../model/life/hooks.js";
import { mayNameStoredRow } from "../../model/life/stored-rows.js";
import { lifeOf } from "../../model/life/walk.js";
import type { Model } from "../../model/model.js";
import { causeAt } from "../../model/places.js";
import type { FieldInfo } from "../../model/shape.js";
import type { CallModel } from "../../model/types.js";
import { isExpectedToFail } from "../../model/uses/expected-failure.js";
import { type Given, type GivenKey, givenKeys, hasSpreadUpTo } from "../../model/uses/given-keys.js";
import type { LibraryTarget } from "../../model/uses/library-target.js";
import { isTransferObject, mayBeTransferObject, sentValues, withClosedClasses } from "../../model/uses/transfer-objects.js";
import { argumentsOf, calleeName, type CallNode, keyText, locate, unwrap } from "../../program/syntax.js";
import {
  combine,
  computedFacts,
  type Facts,
  holds,
  isFromLibrary,
  matches,
  mayHaveAny,
  optionFacts,
  prefixed,
} from "../../transforms/facts.js";
import type { CallSpec } from "../../transforms/record/calls.js";
import { word } from "../../transforms/record/refusals.js";
import type { OwnFact } from "../../transforms/record/vocabulary.js";
import { bareConstructionAt } from "../bare-construction.js";
import { undefinedInCall } from "../lost-changes/undefined-writes.js";
import { newCall } from "./call-site.js";
import { asMissing, leftOutFields, writtenBeforeCheck } from "./left-out-values.js";
import { unknownKey } from "./library-keys.js";
import { isExplicitlyUndefined, undefinedOverDefault } from "./mismatch.js";
import { misfilledParameters } from "./named-parameters.js";
import { skippedHook } from "./skipped-hooks.js";

const startsWithObject = (node: Node): boolean =>
  ts.isObjectLiteralExpression(ts.isArrayLiteralExpression(node) ? (node.elements[0] ?? node) : node);

/** A property that may be absent, and that no test has narrowed. */
function isOptionalProperty({ types }: Model, value: Node): boolean {
  const isProperty = ts.isPropertyAccessExpression(value) && types.mayBeUndefined(types.at(value));
  return isProperty && !types.alternatives(types.at(value.expression)).some((one) => types.mayBeUndefined(one));
}

function isDate({ types }: Model, value: Node): boolean {
  const mayBeObject = !ts.isLiteralExpression(value) && !ts.isTemplateExpression(value);
  return mayBeObject && types.at(value).getSymbol()?.name === "Date";
}

/** Whether a call's values are in a form that its model checks. This needs no types. */
export function hasCheckableValues(node: CallNode, { literalOnly, onlyWithValues, takesTransferObjects, values = 0 }: CallSpec): boolean {
  const argument = node.arguments?.[values];
  if (!argument) return !literalOnly && !onlyWithValues;
  return !literalOnly || startsWithObject(argument) || (takesTransferObjects === true && mayBeTransferObject(argument));
}

/** The keys that look a row up need not be fields, so they only count as given. */
function valuesInOptions(model: Model, options: Given, { lookedUp, added }: NonNullable<CallSpec["valuesUnder"]>): Given {
  const [first, second] = [lookedUp, added].map((name): Given => {
    const option = options.keys.get(name);
    return option && !option.expression ? { keys: new Map(), open: true, byType: false } : givenKeys(model, option?.expression);
  });
  const searched = [...first.keys].map(([name, key]): [string, GivenKey] => [name, { ...key, written: undefined }]);
  return { keys: new Map([...searched, ...second.keys]), open: options.open || first.open || second.open, byType: true };
}

function valuesAmongOperators(model: Model, update: Given, { prefix, listing }: NonNullable<CallSpec["operators"]>): Given[] {
  const plain = { ...update, keys: new Map([...update.keys].filter(([name]) => !name.startsWith(prefix))) };
  return [plain, ...listing.flatMap((name) => update.keys.get(name)?.expression ?? []).map((listed) => givenKeys(model, listed))];
}

function valueSets(model: Model, node: CallNode, spec: CallSpec): Given[] {
  const { values = 0, alsoTakes, valuesUnder, operators, takesTransferObjects } = spec;
  const argument = argumentsOf(node)[values];
  if (values === Infinity || hasSpreadUpTo(node, values)) return [];
  if (valuesUnder) return [valuesInOptions(model, givenKeys(model, argument), valuesUnder)];
  const value = argument && unwrap(argument);
  if (value && ts.isArrayLiteralExpression(value))
    return alsoTakes === "list"
      ? [...value.elements].filter((item) => !ts.isSpreadElement(item)).map((item) => givenKeys(model, item))
      : [];
  if (value && alsoTakes === "key" && ts.isStringLiteral(value)) {
    return [
      { keys: new Map([[keyText(value)!.split(".")[0], { node: value, certain: true, written: "in-call" }]]), open: true, byType: false },
    ];
  }
  if (operators) return valuesAmongOperators(model, givenKeys(model, argument), operators);
  // An assertion that lets a transfer object in does not change what it holds.
  return [givenKeys(model, takesTransferObjects ? value : argument)];
}

class LibraryCall {
  readonly call: CallModel;
  private readonly options: Facts;

  constructor(
    private readonly model: Model,
    private readonly node: CallNode,
    private readonly spec: CallSpec,
    private readonly target: LibraryTarget,
  ) {
    this.call = newCall(node, target.name);
    const rest = argumentsOf(node).slice((spec.values ?? 0) + (spec.valuesUnder ? 0 : 1));
    this.options = (name) => {
      const values = rest.map((argument) => model.linker.valueOf(argument));
      const [first] = values;
      return name === spec.shorthand && first?.kind === "primitive" && first.value === true ? first : optionFacts(values)(name);
    };
  }

  check(given: Given): void {
    const { target, spec, options } = this;
    const unknown = [...given.keys].flatMap(([name, key]) => {
      const fault =
        key.written && key.certain ? unknownKey({ target, spec, options, given, name, meant: key.written === "in-call" }) : undefined;
      return fault ? [{ name, location: locate(key.node), ...fault }] : [];
    });
    this.call.unknownKeys.push(...unknown);
    if (spec.fillsParametersByName) this.call.objections.push(...misfilledParameters(target, this.node, given));
    for (const field of this.target.fields) this.checkField(field, given);
    const meant = unknown.flatMap(({ name, instead }) => (instead ? [[instead, given.keys.get(name)!] as const] : []));
    if (!given.open && !this.target.open) this.checkRequired({ ...given, keys: new Map([...given.keys, ...meant]) });
    if (spec.plain || spec.updatesRow) this.checkStoring(given);
  }

  /** What is lost when the values go to the database as they are. */
  private checkStoring(given: Given): void {
    const { target, spec } = this;
    const { owner, cls, library } = target;
    const values = argumentsOf(this.node)[spec.values ?? 0];
    if (!owner || !values) return;
    const valuesOf = (key: string): (Node | undefined)[] => [given.keys.get(key)?.expression];
    const updates =
      spec.updatesRow === true ||
      (spec.updatesByKey === true && mayNameStoredRow(outlineOf(owner, library), this.model, new Set(given.keys.keys()), valuesOf));
    const kept = updates ? undefinedInCall(target, values, given) : [];
    this.call.objections.push(...kept.map((objection) => ({ ...objection, effect: "not-stored" as const })));
    const isReported = this.call.missing !== undefined || this.call.objections.some(({ effect }) => effect === "no-instance");
    const skipped = cls && spec.plain && !isReported ? skippedHook(cls, library, values, given, !updates) : undefined;
    if (skipped) this.call.objections.push({ ...skipped, effect: "no-instance" });
  }

  private checkField(field: FieldInfo, given: Given): void {
    const { library, cls, name: className } = this.target;
    const key = given.keys.get(field.argument);
    if (key && cls && library.keys.passesUndefined && field.hasDefault) {
      const type = propertyType(cls, field.name);
      const mismatch =
        type &&
        undefinedOverDefault(this.model, key, {
          name: field.name,
          type,
          mayBeLeftOut: true,
          cause: causeAt(field.node, "the default is set here"),
        });
      if (mismatch) this.call.mismatches.push(mismatch);
    }
    const facts = combine(field.facts, prefixed("call", this.options), this.factsOfCall(field, key, given));
    const applies = (wanted: boolean): boolean =>
      wanted
        ? key?.certain === true && key.written !== undefined
        : !key?.certain && !given.open && !(field.argument !== field.name && given.keys.has(field.name));
    const fault = library.keys.faults?.find((one) => applies(one.given) && holds(facts, one));
    if (!fault) return;
    const wording = word(fault, field.name, className);
    const cause = causeAt(field.node, "the field is declared here");
    this.call.objections.push({
      ...wording,
      likely: wording.likely || given.byType,
      location: locate(fault.given && key ? key.node : this.node),
      cause,
      effect: fault.effect,
    });
  }

  private factsOfCall(field: FieldInfo, key: GivenKey | undefined, given: Given): Facts {
    const itemsOf = (list: Forced): (string | undefined)[] => (list.kind === "array" ? list.items.map(textOf) : []);
    const shares = (option: OwnFact): boolean =>
      itemsOf(field.facts(option)).some((item) => item !== undefined && itemsOf(this.options(option)).includes(item));
    const value = key?.expression && unwrap(key.expression);
    return combine(
      prefixed("$shares", (option) => primitive(shares(option))),
      computedFacts({
        $givenPlainObject: () => key?.expression !== undefined && startsWithObject(unwrap(key.expression)),
        $givenUndefined: () => key !== undefined && isExplicitlyUndefined(key),
        $givenString: () => key?.expression !== undefined && ts.isStringLiteral(key.expression),
        $givenOptional: () => value !== undefined && isOptionalProperty(this.model, value),
        $givenNull: () => value?.kind === ts.SyntaxKind.NullKeyword,
        $givenEmptyString: () => value !== undefined && textOf(this.model.linker.valueOf(value)) === "",
        $givenDate: () => value !== undefined && isDate(this.model, value),
        $calledAs: () => (ts.isNewExpression(this.node) ? "new" : calleeName(this.node)),
        $checkedAsGiven: () => this.isCheckedAsGiven(field),
        $updatesByGeneratedKey: () => this.updatesByGeneratedKey(field, given),
      }),
    );
  }

  private isCheckedAsGiven({ name }: FieldInfo): boolean {
    const { node, spec, options } = this;
    const { owner, library, open } = this.target;
    if (!owner || open || isExpectedToFail(node) || mayHaveAny(options, spec.anyKeyWith)) return false;
    const written = spec.requires === "when-saved" ? writtenBeforeCheck(owner, library, node, spec) : new Set();
    return written !== undefined && !written.has(name) && !isSetByHook(owner, library, name);
  }

  private updatesByGeneratedKey(field: FieldInfo, given: Given): boolean {
    const { cls, library, fields } = this.target;
    const { primaryKey, generated } = library.saving ?? {};
    if (!cls || !primaryKey || !generated || this.spec.requires !== "when-saved") return false;
    const namesRow = fields.some(
      ({ name, facts }) => given.keys.get(name)?.certain && matches(facts, primaryKey) && matches(facts, generated),
    );
    const path = namesRow ? untilSaved(lifeOf(cls, this.node, library)) : undefined;
    if (!path || path.written.has(field.name)) return false;
    return library.calls.some(({ names, updatesByKey }) => updatesByKey && names.includes(path.saved.method));
  }

  private checkRequired(given: Given): void {
    const { spec, node, options } = this;
    const { owner, library, guessed } = this.target;
    const { required } = library.fields;
    if (!owner || !required || this.call.missing || mayHaveAny(options, spec.lenientWith) || mayHaveAny(options, spec.anyKeyWith)) return;
    this.call.missing = asMissing(library, leftOutFields(owner, library, node, spec, given), given.byType || guessed === true);
  }
}

export function bindLibraryCall(model: Model, node: CallNode, spec: CallSpec, target: LibraryTarget): CallModel {
  const checked = new LibraryCall(model, node, spec, target);
  const [first] = spec.refused ? argumentsOf(node) : [];
  if (first && isFromLibrary(model.linker.valueOf(first))) return checked.call;
  if (spec.refused)
    return { ...checked.call, objections: [{ ...word(spec.refused, "", target.name), location: locate(node), effect: "refused" }] };
  if (spec.ignoresValues)
    return { ...checked.call, objections: [{ ...word(spec.ignoresValues, "", target.name), location: locate(node), effect: "dropped" }] };
  const values = argumentsOf(node)[spec.values ?? 0];
  const sent = spec.plain && spec.takesTransferObjects && values ? sentValues(target, values) : undefined;
  if (sent) checked.check(sent);
  for (const given of sent ? [] : valueSets(model, node, spec)) {
    if (spec.literalOnly && !startsWithObject(values) && !isTransferObject(target, values, given)) continue;
    checked.check(spec.takesTransferObjects ? withClosedClasses(given) : given);
  }
  if (spec.constructs && target.cls) checked.call.bareConstruction = bareConstructionAt(target.cls, target.library, node);
  return checked.call;
}
