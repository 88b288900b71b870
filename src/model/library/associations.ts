import { createRequire } from "node:module";
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { propertyOf } from "../../evaluate/objects.js";
import { force, type Forced, textOf, UNDEFINED } from "../../evaluate/values.js";
import { cached, memoize } from "../../workspace/memo.js";
import { argumentsOf, nameOf, unwrap } from "../../program/syntax.js";
import { type Facts, isAbsent, optionFacts } from "../../transforms/facts.js";
import type { LibraryTransform } from "../../transforms/registry.js";
import type { AssociationModel } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { methodCalls, staticReceiver } from "./key-sources.js";
import { libraryDecorators } from "./member-facts.js";

/** A class, or the name under which a registry such as `models.User` holds one. */
interface End {
  cls?: ClassInfo;
  name?: string;
}

interface Association {
  kind: AssociationModel;
  source: End;
  target: End;
  options: Facts;
  /** The name of a decorated member, which stands for the option `as`. */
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

/** Sequelize names its methods with this package. It is loaded only for projects that have associations. */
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

function calledAssociations(model: Model, library: LibraryTransform): Association[] {
  const kinds = library.associations ?? {};
  return cached(calledCache(model), kinds, () =>
    methodCalls(model, Object.keys(kinds)).map((node) => {
      const [target, ...options] = argumentsOf(node);
      const facts = optionFacts(options.map((option) => model.linker.valueOf(option)));
      return {
        kind: kinds[node.expression.name.text],
        source: endOf(model, node.expression.expression),
        target: endOf(model, target),
        options: facts,
        node,
      };
    }),
  );
}

function decoratedAssociations(cls: ClassInfo, library: LibraryTransform): Association[] {
  const { model } = cls;
  return cls.lineage
    .flatMap(({ members }) => members)
    .flatMap((member) =>
      libraryDecorators(member, library).flatMap(({ implied, application: { args, site } }): Association[] => {
        const kind = library.associations?.[String(implied.association)];
        const getter = args[0] && force(args[0]);
        const target =
          kind && getter?.kind === "function"
            ? model.classOfValue(force(callFunction(model.linker.pureRun(), getter, UNDEFINED, [], site)))
            : undefined;
        return kind
          ? [
              {
                kind,
                source: { cls },
                target: { cls: target, name: target?.name },
                options: optionFacts(args),
                alias: member.name,
                node: site,
              },
            ]
          : [];
      }),
    );
}

function isEnd({ cls, name }: End, candidate: ClassInfo): boolean {
  return cls ? cls.node === candidate.node : name?.toLowerCase() === candidate.name.toLowerCase();
}

function nameIn(value: Forced, property: string): string | undefined {
  return textOf(value.kind === "object" ? propertyOf(value, property) : value);
}

/** The singular and plural name of what an association leads to. */
function namesOf({ kind, target, options, alias }: Association): [string, string] | undefined {
  const as = options("as");
  if (as.kind === "object") return [nameIn(as, "singular") ?? "", nameIn(as, "plural") ?? ""];
  const given = alias ?? textOf(as);
  if (given !== undefined) return kind.many ? [inflect("singularize", given), given] : [given, given];
  return isAbsent(as) && target.name ? [inflect("singularize", target.name), inflect("pluralize", target.name)] : undefined;
}

function foreignKeyOf(association: Association): string | undefined {
  const { kind, source, options, alias } = association;
  const given = options("foreignKey");
  if (!isAbsent(given) && (given.kind !== "object" || nameIn(given, "name"))) return nameIn(given, "name");
  const owner = kind.foreignKeyOn === "source" ? namesOf(association)?.[0] : source.name && inflect("singularize", source.name);
  return owner && alias === undefined ? `${owner}Id` : undefined;
}

const byEndCache = memoize((associations: Association[]) => {
  const byName = new Map<string | undefined, Association[]>();
  for (const one of associations)
    for (const name of new Set([one.source, one.target].map((end) => end.name?.toLowerCase()))) cached(byName, name, () => []).push(one);
  return byName;
});

const installedCache = memoize((_cls: ClassInfo) => new Map<unknown, Installed[]>());

export function installedByAssociations(cls: ClassInfo, library: LibraryTransform): Installed[] {
  return library.associations ? cached(installedCache(cls), library.model, () => findInstalled(cls, library)) : [];
}

function findInstalled(cls: ClassInfo, library: LibraryTransform): Installed[] {
  const called = byEndCache(calledAssociations(cls.model, library)).get(cls.name.toLowerCase()) ?? [];
  return [...called, ...decoratedAssociations(cls, library)].flatMap((association) => {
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

/** Whether some association, whose ends may not be known, could have added a key. */
export function mayBeForeignKey(cls: ClassInfo, library: LibraryTransform, key: string): boolean {
  if (!library.associations) return false;
  const named = new RegExp(`\\b(?:foreignKey|otherKey|name|as)\\s*:\\s*["'\`]${key.replace(/[^\w]/g, ".")}["'\`]`);
  const unreadable = calledAssociations(cls.model, library).some(
    ({ options }) => !["primitive", "object"].includes(options("foreignKey").kind),
  );
  return /.(Id|_id|ID|Uuid|UUID|Code|Key)$/.test(key) || unreadable || cls.model.project.filesMatching(named).length > 0;
}
