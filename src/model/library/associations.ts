import { createRequire } from "node:module";
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { propertyOf } from "../../evaluate/objects.js";
import { force, type Forced, textOf, UNDEFINED, type Value } from "../../evaluate/values.js";
import { argumentsOf, nameOf, unwrap } from "../../program/syntax.js";
import { type Facts, isAbsent, optionFacts } from "../../transforms/facts.js";
import type { AssociationKind, Associations } from "../../transforms/record/fields.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { classMeantBy } from "./class-references.js";
import { type ClassLike, declaredClass, isOrInherits } from "./defined-classes.js";
import { mayBeLibraryMethod, type MethodCall, methodCalls } from "./exports.js";
import { listedPrimaryKey, registeredName } from "./listings.js";
import { libraryDecorators } from "./member-facts.js";

/** A class, or the name under which a registry such as `models.User` holds one. */
interface End {
  cls?: ClassLike;
  name?: string;
  /** The primary key, where it is known to be another than the usual one. */
  key?: string;
}

interface Association {
  kind: AssociationKind;
  rules: Associations;
  source: End;
  target: End;
  options: Facts;
  /** The name of a decorated member, which stands for the alias option. */
  alias?: string;
  /** The strings that a decorator is given, of which any may name a key. It makes up no name. */
  named?: string[];
  node: Node;
}

/** What associations put on a class's prototype or instances. */
export interface Installed {
  name: string;
  kind: "key" | "method" | "included";
  node: Node;
}

let inflection: Record<"pluralize" | "singularize", (text: string) => string> | undefined;

/** The package is loaded only for projects that have associations. */
function inflect(form: "pluralize" | "singularize", name: string): string {
  inflection ??= createRequire(import.meta.url)("inflection") as NonNullable<typeof inflection>;
  return inflection[form](name);
}

const capitalize = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

function endOf(model: Model, library: LibraryTransform, expression: Node | undefined): End {
  const node = expression && unwrap(expression);
  if (!node) return {};
  const cls = classMeantBy(model, node)?.owner;
  if (!cls) return { name: ts.isIdentifier(node) ? node.text : nameOf(node) };
  return { cls, name: registeredName(cls, library), key: listedPrimaryKey(cls, library) };
}

const calledCache = memoize((_model: Model) => new Map<unknown, Association[]>());

function calledAssociations(model: Model, library: LibraryTransform, rules: Associations): Association[] {
  const isAssociation = (call: MethodCall): boolean =>
    classMeantBy(model, call.expression.expression) !== undefined || mayBeLibraryMethod(model, call);
  return cached(calledCache(model), library.model, () =>
    methodCalls(model, Object.keys(rules.kinds))
      .filter(isAssociation)
      .map((node) => {
        const [target, ...options] = argumentsOf(node);
        return {
          kind: rules.kinds[node.expression.name.text],
          rules,
          source: endOf(model, library, node.expression.expression),
          target: endOf(model, library, target),
          options: optionFacts(options.map((option) => model.linker.valueOf(option))),
          node,
        };
      }),
  );
}

export function classReturnedBy(model: Model, getter: Value | undefined, site: Node): ClassInfo | undefined {
  const fn = getter && force(getter);
  return fn?.kind === "function" ? model.classOfValue(force(callFunction(model.linker.pureRun(), fn, UNDEFINED, [], site))) : undefined;
}

function decoratedAssociations(cls: ClassInfo, library: LibraryTransform, rules: Associations): Association[] {
  const known = cls.lineage
    .flatMap(({ members }) => members)
    .flatMap((member) => libraryDecorators(member, library).map((one) => ({ member, ...one })));
  return known.flatMap(({ member, implied, application: { args, site } }): Association[] => {
    const kind = rules.kinds[implied.$association ?? ""];
    if (!kind) return [];
    const target = classReturnedBy(cls.model, args[0], site);
    return [
      {
        kind,
        rules,
        source: { cls },
        target: { cls: target, name: target?.name },
        options: optionFacts(args),
        alias: member.name,
        named: args.flatMap((argument) => textOf(argument) ?? []),
        node: site,
      },
    ];
  });
}

function isEnd({ cls, name }: End, candidate: ClassLike): boolean {
  return cls ? cls.node === candidate.node : name?.toLowerCase() === candidate.name.toLowerCase();
}

function nameIn(value: Forced, property: string): string | undefined {
  return textOf(value.kind === "object" ? propertyOf(value, property) : value);
}

/** The singular and plural name of what an association leads to. */
function namesOf({ kind, rules, target, options, alias }: Association): [string, string] | undefined {
  const as = options(rules.alias.option);
  if (as.kind === "object") return [nameIn(as, rules.alias.singular) ?? "", nameIn(as, rules.alias.plural) ?? ""];
  const given = alias ?? textOf(as);
  if (given !== undefined) return kind.many ? [inflect("singularize", given), given] : [given, given];
  return isAbsent(as) && target.name ? [inflect("singularize", target.name), inflect("pluralize", target.name)] : undefined;
}

const camelize = (name: string): string => name.replace(/[-_\s]+(.?)/g, (_, next: string) => next.toUpperCase());

/** How the name of a foreign key starts when no option gives it. */
function keyStemOf(association: Association): string | undefined {
  const { kind, rules, source, options } = association;
  const as = kind.many || rules.lowersNames ? UNDEFINED : options(rules.alias.option);
  const ofSource = isAbsent(as) ? source.name : textOf(as);
  const stem = kind.foreignKeyOn === "source" ? namesOf(association)?.[0] : ofSource && inflect("singularize", ofSource);
  return stem && rules.lowersNames ? stem.charAt(0).toLowerCase() + stem.slice(1) : stem;
}

function foreignKeyOf(association: Association): string | undefined {
  const { kind, rules, source, target, options, alias } = association;
  const given = options(rules.foreignKey.options[0]);
  const name = nameIn(given, rules.foreignKey.name);
  if (!isAbsent(given) && (given.kind !== "object" || name)) return name;
  const stem = alias === undefined ? keyStemOf(association) : undefined;
  const { key = rules.keyEndings[0] } = kind.foreignKeyOn === "source" ? target : source;
  return stem && camelize(`${stem}_${key}`);
}

const byEndCache = memoize((associations: Association[]) => {
  const byName = new Map<string | undefined, Association[]>();
  for (const one of associations)
    for (const name of new Set([one.source, one.target].map((end) => (end.cls ?? end).name?.toLowerCase())))
      cached(byName, name, () => []).push(one);
  return byName;
});

const installedCache = memoize((_cls: ClassLike) => new Map<unknown, Installed[]>());

export function installedByAssociations(cls: ClassLike, library: LibraryTransform): Installed[] {
  const rules = library.fields.associations;
  return rules ? cached(installedCache(cls), library.model, () => findInstalled(cls, library, rules)) : [];
}

function findInstalled(cls: ClassLike, library: LibraryTransform, rules: Associations): Installed[] {
  const called = byEndCache(calledAssociations(cls.model, library, rules)).get(cls.name.toLowerCase()) ?? [];
  return [...called, ...(cls instanceof ClassInfo ? decoratedAssociations(cls, library, rules) : [])].flatMap((association) => {
    const { kind, source, target, node } = association;
    const holder = { source, target, through: undefined }[kind.foreignKeyOn];
    const key = holder && isEnd(holder, cls) ? foreignKeyOf(association) : undefined;
    const installed: Installed[] = key ? [{ name: key, kind: "key", node }] : [];
    const names = isEnd(source, cls) ? namesOf(association) : undefined;
    if (!names) return installed;
    const [singular, plural] = names;
    const methods = [
      ...kind.singular.map((prefix) => prefix + capitalize(singular)),
      ...(kind.plural ?? []).map((prefix) => prefix + capitalize(plural)),
    ];
    return [
      ...installed,
      { name: kind.many ? plural : singular, kind: "included", node },
      ...methods.map((name): Installed => ({ name, kind: "method", node })),
    ];
  });
}

export const looksLikeForeignKey = ({ fields }: LibraryTransform, key: string): boolean =>
  fields.associations?.keyEndings.some((ending) => key.endsWith(ending) && key !== ending) ?? false;

/** Whether a key may be the name that the library makes up for an association's foreign key. */
function mayBeDefaultKey(association: Association, library: LibraryTransform, key: string): boolean {
  const { kind, source, target } = association;
  if (!looksLikeForeignKey(library, key)) return false;
  const stems = kind.foreignKeyOn === "through" ? [source.name, target.name, namesOf(association)?.[0]] : [keyStemOf(association)];
  const isExact = kind.foreignKeyOn !== "through" && !key.includes("_");
  const spelt = (name: string): string => (isExact ? camelize(name) : camelize(name).toLowerCase());
  const mayStartIt = (stem: string | undefined): boolean =>
    stem === undefined || [stem, inflect("singularize", stem)].some((one) => spelt(key).startsWith(spelt(one)));
  return !source.cls || !target.cls || stems.some(mayStartIt);
}

function mayAddKey(association: Association, cls: ClassLike, library: LibraryTransform, key: string): boolean {
  const { kind, rules, source, target, options } = association;
  const isElsewhere = kind.foreignKeyOn !== "through" && [source, target].every((end) => end.cls && !isOrInherits(cls, end.cls));
  if (isElsewhere) return false;
  const mayName = (value: Forced): boolean =>
    value.kind === "primitive" || value.kind === "object" ? nameIn(value, rules.foreignKey.name) === key : true;
  const names = rules.foreignKey.options.map(options);
  if (names.some(mayName) || textOf(options(rules.alias.option)) === key) return true;
  if (association.named) return association.named.includes(key);
  const mayMakeUpName = !textOf(names[0]) || (kind.foreignKeyOn === "through" && !names.every(textOf));
  return mayMakeUpName && mayBeDefaultKey(association, library, key);
}

/** Whether some association, whose ends may not be known, could have added a key. */
export function mayBeForeignKey(owner: ClassLike, library: LibraryTransform, key: string): boolean {
  const rules = library.fields.associations;
  if (!rules) return false;
  const { model } = owner;
  const cls = library.fields.decorators && declaredClass(owner);
  const decorated = cls ? model.classesSeeing(cls).flatMap((other) => decoratedAssociations(other, library, rules)) : [];
  return [...calledAssociations(model, library, rules), ...decorated].some((association) => mayAddKey(association, owner, library, key));
}
