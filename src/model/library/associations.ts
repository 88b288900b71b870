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
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { mayBeLibraryMethod, type MethodCall, methodCalls } from "./exports.js";
import { staticReceiver } from "./key-sources.js";
import { libraryDecorators } from "./member-facts.js";

/** A class, or the name under which a registry such as `models.User` holds one. */
interface End {
  cls?: ClassInfo;
  name?: string;
}

interface Association {
  kind: AssociationKind;
  rules: Associations;
  source: End;
  target: End;
  options: Facts;
  /** The name of a decorated member, which stands for the alias option. */
  alias?: string;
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

function endOf(model: Model, expression: Node | undefined): End {
  const node = expression && unwrap(expression);
  if (!node) return {};
  const cls = staticReceiver(model, node);
  return cls ? { cls, name: cls.name } : { name: ts.isIdentifier(node) ? node.text : nameOf(node) };
}

const calledCache = memoize((_model: Model) => new Map<unknown, Association[]>());

function calledAssociations(model: Model, rules: Associations): Association[] {
  const isAssociation = (call: MethodCall): boolean =>
    staticReceiver(model, call.expression.expression) !== undefined || mayBeLibraryMethod(model, call);
  return cached(calledCache(model), rules, () =>
    methodCalls(model, Object.keys(rules.kinds))
      .filter(isAssociation)
      .map((node) => {
        const [target, ...options] = argumentsOf(node);
        return {
          kind: rules.kinds[node.expression.name.text],
          rules,
          source: endOf(model, node.expression.expression),
          target: endOf(model, target),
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
        node: site,
      },
    ];
  });
}

function isEnd({ cls, name }: End, candidate: ClassInfo): boolean {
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

function foreignKeyOf(association: Association): string | undefined {
  const { kind, rules, source, options, alias } = association;
  const given = options(rules.foreignKey.options[0]);
  const name = nameIn(given, rules.foreignKey.name);
  if (!isAbsent(given) && (given.kind !== "object" || name)) return name;
  const owner = kind.foreignKeyOn === "source" ? namesOf(association)?.[0] : source.name && inflect("singularize", source.name);
  return owner && alias === undefined ? owner + rules.keyEndings[0] : undefined;
}

const byEndCache = memoize((associations: Association[]) => {
  const byName = new Map<string | undefined, Association[]>();
  for (const one of associations)
    for (const name of new Set([one.source, one.target].map((end) => end.name?.toLowerCase()))) cached(byName, name, () => []).push(one);
  return byName;
});

const installedCache = memoize((_cls: ClassInfo) => new Map<unknown, Installed[]>());

export function installedByAssociations(cls: ClassInfo, library: LibraryTransform): Installed[] {
  const rules = library.fields.associations;
  return rules ? cached(installedCache(cls), library.model, () => findInstalled(cls, library, rules)) : [];
}

function findInstalled(cls: ClassInfo, library: LibraryTransform, rules: Associations): Installed[] {
  const called = byEndCache(calledAssociations(cls.model, rules)).get(cls.name.toLowerCase()) ?? [];
  return [...called, ...decoratedAssociations(cls, library, rules)].flatMap((association) => {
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

function mayAddKey({ kind, rules, source, target, options }: Association, cls: ClassInfo, library: LibraryTransform, key: string): boolean {
  const isElsewhere = kind.foreignKeyOn !== "through" && [source, target].every((end) => end.cls && !cls.inherits(end.cls));
  if (isElsewhere) return false;
  const mayName = (value: Forced): boolean =>
    value.kind === "primitive" || value.kind === "object" ? nameIn(value, rules.foreignKey.name) === key : true;
  const names = rules.foreignKey.options.map(options);
  return names.some(mayName) || textOf(options(rules.alias.option)) === key || (!textOf(names[0]) && looksLikeForeignKey(library, key));
}

/** Whether some association, whose ends may not be known, could have added a key. */
export function mayBeForeignKey(cls: ClassInfo, library: LibraryTransform, key: string): boolean {
  const rules = library.fields.associations;
  if (!rules) return false;
  const decorated = library.fields.decorators
    ? cls.model.classesSeeing(cls).flatMap((other) => decoratedAssociations(other, library, rules))
    : [];
  return [...calledAssociations(cls.model, rules), ...decorated].some((association) => mayAddKey(association, cls, library, key));
}
