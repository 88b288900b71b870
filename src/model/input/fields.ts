// The fields of a class as a validator and a converter see them, through base classes and mapped types.
import type { Node } from "typescript/ast";
import { type CallValue, force, type Forced, isUndefined, textOf, UNDEFINED } from "../../evaluate/values.js";
import { isWritten } from "../../program/scope.js";
import { flag, optionFacts, optionOf } from "../../transforms/facts.js";
import type { Mapping } from "../../transforms/record/input.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { isEmitted, isProperty, type MemberInfo } from "../members.js";
import type { Model } from "../model.js";
import { accessesIn, prototypeUses } from "../uses/field-uses.js";
import { isUndefinedLiteral } from "../uses/given-keys.js";
import { type Annotations, annotationsOf, type Rule } from "./annotations.js";
import { entryFor, type Found } from "./exports.js";
import { mayUsePlugin } from "./plugins.js";

export interface InputField extends Annotations {
  name: string;
  /** Its nearest declaration. */
  member: MemberInfo;
  /** That one, and those that it replaces. */
  declarations: MemberInfo[];
  /** The rules that a subclass starts from, some of which this class has replaced. */
  inheritable: Rule[];
  /** The declaration whose initializer gives it a value. */
  initialized?: MemberInfo;
  /** The decorator from which a schema takes its default. */
  schemaDefault?: Node;
  /** A constructor or a setter may give it a value. */
  computed?: boolean;
  /** The instance has the key, holding `undefined`. */
  bare?: boolean;
  /** The call that made its type optional. */
  madeOptional?: Node;
  /** The call through which it got its default although it is optional. */
  defaultKeptBy?: Node;
}

export interface InputClass {
  fields: ReadonlyMap<string, InputField>;
  /** Code that cannot be read may add rules and conversions to any field. */
  open: boolean;
}

const EMPTY: InputClass = { fields: new Map(), open: false };
const UNREAD: InputClass = { fields: new Map(), open: true };

function schemaDefaultOf({ descriptions }: Annotations): Node | undefined {
  return descriptions.find(({ library, options }) => {
    const value = optionOf(options, library.input?.schema?.default);
    return !isUndefined(value) && value.kind !== "unknown";
  })?.site;
}

function declare(member: MemberInfo, inherited: InputField | undefined): InputField {
  const own = annotationsOf(member);
  const kept = (inherited?.inheritable ?? []).filter(({ role }) => !own.rules.some((rule) => rule.role === role));
  const hasValue = member.form !== "parameter" && member.initializer !== undefined && !isUndefinedLiteral(member.initializer);
  const resets = (member.form === "field" && isEmitted(member)) || member.initializer !== undefined || member.form === "parameter";
  const describes = own.descriptions.some(({ library }) => library.input?.schema);
  const initialized = hasValue ? member : resets ? undefined : inherited?.initialized;
  const schemaDefault = describes ? schemaDefaultOf(own) : inherited?.schemaDefault;
  const keepsDefault = (initialized && initialized === inherited?.initialized) || (schemaDefault && !describes);
  return {
    name: member.name,
    member,
    declarations: [member, ...(inherited?.declarations ?? [])],
    rules: [...own.rules, ...kept],
    inheritable: [...own.rules, ...(inherited?.inheritable ?? [])],
    descriptions: [...own.descriptions, ...(inherited?.descriptions ?? [])],
    convertsTo: own.convertsTo ?? inherited?.convertsTo,
    custom: own.custom || inherited?.custom,
    exposed: own.exposed || inherited?.exposed,
    excluded: own.excluded || inherited?.excluded,
    unreadable: own.unreadable || inherited?.unreadable,
    initialized,
    schemaDefault,
    computed:
      inherited?.computed || !isProperty(member) || member.form === "accessor" || (member.form === "parameter" && !!member.initializer),
    bare: !hasValue && (resets || inherited?.bare),
    defaultKeptBy: keepsDefault ? inherited?.defaultKeptBy : undefined,
  };
}

function madeOptional(field: InputField, call: CallValue, { entry, library }: Found<Mapping>): InputField {
  const isDescribed = entry.optional === "described" && field.descriptions.some((one) => one.library.model === library.model);
  const mayBeDescribed = entry.optional === "described" && mayUsePlugin(field.member.owner, library);
  const condition: Rule = { role: "condition", absent: "passes", narrowed: false, site: call.node };
  const rules = field.rules.length > 0 || isDescribed ? [...field.rules, condition] : [];
  const keepsDefault = flag(optionFacts(call.args.slice(1)), entry.dropsSchemaDefaults ?? "", false) === false;
  const schemaDefault = keepsDefault ? field.schemaDefault : undefined;
  return {
    ...field,
    rules,
    inheritable: rules,
    unreadable: field.unreadable || (rules.length === 0 && mayBeDescribed),
    schemaDefault,
    madeOptional: call.node,
    defaultKeptBy: field.initialized || schemaDefault ? call.node : undefined,
  };
}

/** A mapped type copies values and rules, but neither bare fields nor accessors. */
const copied = (field: InputField): InputField => ({ ...field, inheritable: field.rules, bare: false });

function merged(first: InputField | undefined, second: InputField): InputField {
  if (!first) return second;
  const rules = [...first.rules, ...second.rules];
  const withDefault = first.initialized ? first : second;
  return {
    ...first,
    rules,
    inheritable: rules,
    // Which of two conversions wins differs between versions.
    unreadable: first.unreadable || second.unreadable || second.custom !== undefined || second.convertsTo !== undefined || second.excluded,
    initialized: withDefault.initialized,
    defaultKeptBy: withDefault.defaultKeptBy,
  };
}

function listedKeys(list: Forced): string[] | undefined {
  const keys = list.kind === "array" && !list.open ? list.items.map(textOf) : [undefined];
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

function mapped(model: Model, call: CallValue, mapping: Found<Mapping>): InputClass {
  const { takes, optional } = mapping.entry;
  const sources = (takes === "merged" ? call.args : call.args.slice(0, 1)).flatMap((argument) => {
    const value = force(argument);
    const isDecorator = value.kind === "named" && value.library !== undefined;
    return takes === "merged" && isDecorator ? [] : [inputClassOfValue(model, value)];
  });
  const keys = takes === "listed" || takes === "unlisted" ? listedKeys(force(call.args[1] ?? UNDEFINED)) : [];
  if (!keys) return UNREAD;
  const fields = new Map<string, InputField>();
  for (const field of sources.flatMap((source) => [...source.fields.values()])) {
    if (keys.includes(field.name) !== (takes === "listed")) continue;
    const one = optional ? madeOptional(copied(field), call, mapping) : copied(field);
    fields.set(field.name, merged(fields.get(field.name), one));
  }
  return { fields, open: sources.some(({ open }) => open) };
}

function inputClassOfValue(model: Model, value: Forced): InputClass {
  const cls = model.classOfValue(value);
  if (cls) return inputClassOf(cls);
  const mapping = value.kind === "call" ? entryFor(model, value.callee, ({ mappings }) => mappings) : undefined;
  if (value.kind === "call" && mapping) return mapped(model, value, mapping);
  return value.kind === "global" || model.registry.librariesOf(value).length > 0 ? EMPTY : UNREAD;
}

function mayBeChangedFromOutside(cls: ClassInfo): boolean {
  const { runsCode, applications } = cls.decoration;
  return runsCode || applications.some(({ root }) => root.kind !== "named" || root.importedFrom) || prototypeUses(cls).length > 0;
}

function build(cls: ClassInfo): InputClass {
  const base = cls.base ? inputClassOfValue(cls.model, cls.base) : EMPTY;
  const fields = new Map(base.fields);
  for (const member of cls.members) {
    const isField = isProperty(member) ? member.form !== "private" : member.form !== "method" && member.decorators.length > 0;
    if (isField) fields.set(member.name, declare(member, fields.get(member.name)));
  }
  const constructor = cls.ownConstructor;
  for (const [name, field] of constructor ? fields : [])
    if (accessesIn(constructor!, name).some(isWritten)) fields.set(name, { ...field, computed: true });
  return { fields, open: base.open || mayBeChangedFromOutside(cls) };
}

const known = memoize((_model: Model) => new Map<ClassInfo, InputClass>());

export function inputClassOf(cls: ClassInfo): InputClass {
  const classes = known(cls.model);
  return cached(classes, cls, () => {
    // A class that is mapped from itself finds this.
    classes.set(cls, UNREAD);
    return cls.pastLimit ? UNREAD : build(cls);
  });
}

export const hasRules = (cls: ClassInfo): boolean => [...inputClassOf(cls).fields.values()].some(({ rules }) => rules.length > 0);

export const hasDefault = ({ initialized, schemaDefault, computed }: InputField): boolean =>
  Boolean(initialized ?? schemaDefault ?? computed);
