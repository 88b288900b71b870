// Checks the values in a call of a library against the fields that the library knows.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { misspelt } from "../../config/nearest.js";
import { entriesOf } from "../../evaluate/objects.js";
import { inherited } from "../../evaluate/prototypes.js";
import { force, type Forced, primitive, textOf, UNDEFINED } from "../../evaluate/values.js";
import { argumentsOf, type CallNode, keyText, locate, unwrap } from "../../program/syntax.js";
import { combine, type Facts, flag, isAbsent, optionFacts, prefixed } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/registry.js";
import type { CallModel as CallSpec } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { isStore } from "../construction/steps.js";
import { timelineOf } from "../construction/timeline.js";
import { propertyType } from "../declared/field-types.js";
import { bareConstructionAt } from "../../faults/bare-construction.js";
import { causeAt, pointAt } from "../../faults/places.js";
import { installedByAssociations, mayBeForeignKey } from "../library/associations.js";
import { hasForeignDecorator, holds, word } from "../library/member-facts.js";
import { libraryShapeOf } from "../library/shape.js";
import type { Model } from "../model.js";
import type { FieldInfo } from "../shape.js";
import type { CallModel, UnknownKey } from "../types.js";
import { newCall } from "./call-site.js";
import { type Given, type GivenKey, givenKeys, hasSpreadUpTo } from "./given-keys.js";
import { getterWithoutSetter } from "./inferred-calls.js";
import { unfilledFields } from "./library-required.js";
import { isExplicitlyUndefined, undefinedOverDefault } from "./mismatch.js";
import { pathToSaver } from "./saving.js";

/** A class of a library. One that a class factory made and nothing extends has no declaration. */
export interface LibraryTarget {
  name: string;
  library: LibraryTransform;
  fields: readonly FieldInfo[];
  open: boolean;
  cls?: ClassInfo;
}

export function targetOf(cls: ClassInfo, library: LibraryTransform): LibraryTarget {
  const { fields, open } = libraryShapeOf(cls, library);
  return { name: cls.name, library, fields, open, cls };
}

const startsWithObject = (node: Node): boolean =>
  ts.isObjectLiteralExpression(ts.isArrayLiteralExpression(node) ? (node.elements[0] ?? node) : node);

/** Whether a call's values are in a form that its model checks. This needs no types. */
export function hasCheckableValues(node: CallNode, { literalOnly, values = 0 }: CallSpec): boolean {
  const argument = argumentsOf(node)[values];
  return !literalOnly || (argument !== undefined && startsWithObject(argument));
}

function valueSets(model: Model, node: CallNode, { values = 0, alsoTakes }: CallSpec): Given[] {
  const argument = argumentsOf(node)[values];
  if (values === Infinity || hasSpreadUpTo(node, values)) return [];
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
  return [givenKeys(model, argument)];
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
    const rest = argumentsOf(node).slice((spec.values ?? 0) + 1);
    this.options = (name) => optionFacts(rest.map((argument) => model.linker.valueOf(argument)))(name);
  }

  check(given: Given): void {
    const unknown = [...given.keys].flatMap(([name, key]) => {
      const fault = key.written && key.certain ? this.unknown(name, key, given) : undefined;
      return fault ? [{ name, location: locate(key.node), ...fault }] : [];
    });
    this.call.unknownKeys.push(...unknown);
    for (const field of this.target.fields) this.checkField(field, given);
    if (!given.open && !this.target.open)
      this.checkRequired(new Set([...given.keys.keys(), ...unknown.flatMap(({ instead }) => instead ?? [])]), given.byType);
  }

  private isLiftedBy(options: readonly string[] = []): boolean {
    return options.some((name) => !isAbsent(this.options(name)));
  }

  private unknown(name: string, key: GivenKey, given: Given): Omit<UnknownKey, "name" | "location"> | undefined {
    const { cls, library, fields, open } = this.target;
    const field = fields.find(({ argument }) => argument === name);
    const getter =
      cls && !library.installsAccessors && !library.required?.when.some(({ column }) => column)
        ? getterWithoutSetter(cls, name)
        : undefined;
    const method = cls && library.skipsOwnMembers ? cls.find(name, ({ form }) => form === "method") : undefined;
    // Passing a whole object of which the library picks some keys is the ordinary use.
    const meant = key.written === "in-call";
    if (method || (getter?.own && library.skipsOwnMembers))
      return meant
        ? { reason: "skipped", effect: "dropped", cause: causeAt((method ?? getter!).node, "it cannot be assigned"), likely: true }
        : undefined;
    if (getter && (field || this.spec.unknownKeys !== "dropped") && !this.isLiftedBy(["excludeExtraneousValues", "strategy"]))
      return { reason: "getter", effect: "throws", cause: causeAt(getter.node, "it has only a getter") };
    const renamed = field ? undefined : fields.find((one) => one.name === name && !given.keys.has(one.argument));
    if (renamed && meant && this.isLiftedBy(["excludeExtraneousValues", "strategy"]))
      return { reason: "renamed", effect: "dropped", instead: renamed.argument, likely: true };
    if (field || open || this.isLiftedBy(this.spec.anyKeyWith) || this.isKnownOtherwise(name)) return undefined;
    const effect = this.spec.unknownKeys;
    if (!effect || (effect === "dropped" && !meant)) return undefined;
    const free = fields.filter(({ argument }) => !given.keys.has(argument));
    const byColumn = free.find(({ facts }) => [facts("name"), facts("field")].some((column) => textOf(column) === name));
    const member = cls?.find(name);
    const cause = member && causeAt(member.node, `declared here, but ${library.name} does not know it`);
    return {
      reason: "no-field",
      effect,
      instead:
        byColumn?.argument ??
        misspelt(
          name,
          free.map(({ argument }) => argument),
        ),
      cause,
      likely: effect === "dropped" && !member,
    };
  }

  /** Keys that are valid though they are not among the fields. */
  private isKnownOtherwise(name: string): boolean {
    const { cls, library } = this.target;
    if (!cls) return false;
    const { classFacts } = libraryShapeOf(cls, library);
    const extra = (library.extraKeysIn ?? [])
      .flatMap((option) => entriesOf(classFacts(option)))
      .some(({ key }) => (textOf(key) ?? name) === name);
    const member = cls.find(name, () => true);
    const onInstance =
      library.propertiesAreFields &&
      timelineOf(cls).steps.some((step) => (isStore(step) && step.key === name) || (step.kind === "escape" && step.to === "function"));
    const hasSetter = !library.constructsItself && inherited(this.model.linker, cls.value, name)?.members.some(ts.isSetAccessorDeclaration);
    const associated = installedByAssociations(cls, library).some((one) => one.name === name) || mayBeForeignKey(cls, library, name);
    return Boolean(
      extra ||
      library.extraKeys?.includes(name) ||
      onInstance ||
      hasSetter ||
      associated ||
      name.includes(".") ||
      (member && hasForeignDecorator(member)) ||
      this.isAddedElsewhere(cls, name),
    );
  }

  /** An interface of the same name, or a base that cannot be read, may declare what other code adds to the class. */
  private isAddedElsewhere(cls: ClassInfo, name: string): boolean {
    const { library } = this.target;
    if (!library.constructsItself) return false;
    const unreadBase = cls.foundation !== undefined && this.model.registry.librariesOf(cls.foundation).length === 0;
    const subclassed = this.model.subclassesOf(cls).some((subclass) => subclass.find(name));
    return (
      subclassed ||
      (!cls.find(name) && (unreadBase || cls.lineage.some(({ decoration }) => decoration.runsCode))) ||
      cls.find(name)?.owner.ambient === true
    );
  }

  private checkField(field: FieldInfo, given: Given): void {
    const { library, cls, name: className } = this.target;
    const key = given.keys.get(field.argument);
    if (key && cls && library.passesUndefined && field.hasDefault) {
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
    const facts = combine(field.facts, prefixed("call.", this.options), this.factsOfCall(field, key, given));
    const applies = (wanted: boolean): boolean =>
      wanted
        ? key?.certain === true && key.written !== undefined
        : !key?.certain && !given.open && !(field.argument !== field.name && given.keys.has(field.name));
    const fault = library.keyFaults?.find((one) => applies(one.given) && holds(this.model, facts, one));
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
    const { model, target } = this;
    return (name): Forced => {
      if (name === "$givenPlainObject") return primitive(key?.expression !== undefined && startsWithObject(unwrap(key.expression)));
      if (name === "$givenUndefined") return primitive(key !== undefined && isExplicitlyUndefined(key));
      if (name === "$givenString") return primitive(key?.expression !== undefined && ts.isStringLiteral(key.expression));
      if (name === "$holds") return primitive(heldBy(model, field));
      if (name === "$updatesByGeneratedKey") {
        const byKey = target.fields.some(
          ({ name: own, facts }) => given.keys.get(own)?.certain && flag(facts, "primary", false) && flag(facts, "generated", false),
        );
        return primitive(
          byKey && this.spec.requires === "when-saved" && pathToSaver(this.node, ["save"])?.written.includes(field.name) === false,
        );
      }
      if (!name.startsWith("$shares.")) return UNDEFINED;
      const [own, asked] = [field.facts, this.options]
        .map((facts) => facts(name.slice("$shares.".length)))
        .map((list) => (list.kind === "array" ? list.items.map((item) => textOf(force(item))) : []));
      return primitive(own.some((item) => item !== undefined && asked.includes(item)));
    };
  }

  private checkRequired(filled: Set<string>, likely: boolean): void {
    const { spec, node } = this;
    const { cls, library } = this.target;
    if (!cls || !spec.requires || this.call.missing || this.isLiftedBy(spec.lenientWith) || this.isLiftedBy(spec.anyKeyWith)) return;
    const path = spec.requires === "when-saved" ? pathToSaver(node, library.savers ?? []) : { written: [] };
    const missing = path ? unfilledFields(cls, libraryShapeOf(cls, library), spec, new Set([...filled, ...path.written])) : [];
    // The database may have a default or a trigger that the model does not show.
    if (missing.length > 0)
      this.call.missing = {
        fields: missing.map(({ name, node: at }) => ({ name, location: pointAt(at) })),
        consequence: library.missing,
        likely: likely || library.constructsItself !== undefined,
      };
  }
}

/** `Date`, or `class` for a class with methods, alone or in an array. */
function heldBy(model: Model, { member }: FieldInfo): string | undefined {
  const type = member && ts.isPropertyDeclaration(member.node) ? model.types.at(member.node.name).getNonNullableType() : undefined;
  if (type && model.types.print(type) === "Date") return "Date";
  const held = type && model.classOfType(model.types.checker.isArrayType(type) ? (type.getNumberIndexType() ?? type) : type);
  return held?.lineage.some(({ members }) => members.some(({ form }) => form === "method" || form === "getter")) ? "class" : undefined;
}

export function bindLibraryCall(model: Model, node: CallNode, spec: CallSpec, target: LibraryTarget): CallModel {
  const checked = new LibraryCall(model, node, spec, target);
  if (spec.refused)
    return { ...checked.call, objections: [{ ...word(spec.refused, "", target.name), location: locate(node), effect: "refused" }] };
  for (const given of valueSets(model, node, spec)) checked.check(given);
  if (spec.constructs && target.cls) checked.call.bareConstruction = bareConstructionAt(target.cls, target.library, node);
  return checked.call;
}
