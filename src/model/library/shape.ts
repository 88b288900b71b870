import { force, primitive, textOf, UNDEFINED, UNKNOWN, type Value } from "../../evaluate/values.js";
import { heritageOf } from "../../program/syntax.js";
import type { Application } from "../../transforms/decorators.js";
import {
  combine,
  type Facts,
  factsByName,
  isAbsent,
  isOptionName,
  literalFacts,
  matches,
  NO_FACTS,
  optionFacts,
  optionOf,
  prefixed,
} from "../../transforms/facts.js";
import type { Implied, OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { joined } from "../../workspace/lists.js";
import { cached, memoize, memoizePair } from "../../workspace/memo.js";
import { ClassInfo, libraryBase } from "../class-info.js";
import { decorationOf, isProperty, type MemberInfo } from "../members.js";
import type { FieldInfo, Outline, Shape } from "../shape.js";
import { installedByAssociations } from "./associations.js";
import { classMemberFact, definedMembers, type MemberInClass } from "./class-member-facts.js";
import { staticOptions, withNestedOptions } from "./class-options.js";
import { type ClassLike, declaredClass, type DefinedClass } from "./defined-classes.js";
import { implicitFields, sharedOptions } from "./implicit-fields.js";
import { type ListedKey, type Listing, readKeySource } from "./key-sources.js";
import { removedKeys } from "./later-changes.js";
import { listingsOf } from "./listings.js";
import { applicationFacts, type Known, knownApplications, libraryDecorators, memberFacts } from "./member-facts.js";
import { storedTypeFacts } from "./stored-types.js";

const ownLibraries = memoize((cls: ClassInfo): LibraryTransform[] => {
  const { model } = cls;
  const found = new Set<LibraryTransform>();
  const add = ({ root }: Application): void => model.registry.librariesOf(root).forEach((library) => found.add(library));
  const ofMembers = cls.members.filter(({ decorators }) => decorators.length > 0).map(decorationOf);
  for (const { applications } of [cls.decoration, ...ofMembers]) applications.forEach(add);
  return [...found].filter(({ fields, model: { recognise } }) => fields.decorators ?? recognise.classDecorators);
});

/** The libraries whose base class or decorators a class uses, itself or through an ancestor. */
export const librariesOf = memoize((cls: ClassInfo): LibraryTransform[] => {
  const base = cls.pastLimit ? undefined : libraryBase(cls.model, cls.foundation);
  const all = cls.pastLimit ? [] : [...(base ? [base] : []), ...joined(cls.lineage, ownLibraries)];
  return all.filter((library, index) => all.findIndex(({ model }) => model === library.model) === index);
});

export const classDecorators = (cls: ClassInfo, library: LibraryTransform): Known[] =>
  knownApplications(cls.model, library, cls.decoration.applications, library.model.recognise.classDecorators);

export const ownClassFacts = (cls: ClassInfo, library: LibraryTransform): Facts =>
  withNestedOptions(library, combine(...classDecorators(cls, library).map(applicationFacts)));

export function fieldOfKey({ name, node, declaredIn, facts, value }: ListedKey, member?: MemberInfo): FieldInfo {
  return {
    name,
    argument: name,
    node,
    declaredIn,
    member,
    init: true,
    kwOnly: true,
    value,
    facts: combine(literalFacts({ $name: name, $form: "key" }), facts),
  };
}

function storedTypeOfMember(member: MemberInfo, library: LibraryTransform): Facts {
  const { storedTypes } = library.fields;
  if (!storedTypes) return NO_FACTS;
  return storedTypeFacts(storedTypes, libraryDecorators(member, library).find(({ implied }) => implied.$field)?.application.args[0]);
}

function marksInDoubt({ fields: { inheritedMarks } }: LibraryTransform, inherited: FieldInfo | undefined): Facts {
  if (!inherited || !inheritedMarks) return NO_FACTS;
  return (name) => (inheritedMarks.includes(name as OwnFact) && !isAbsent(inherited.facts(name)) ? UNKNOWN : UNDEFINED);
}

function memberFields(cls: ClassInfo, library: LibraryTransform, classFacts: Facts): FieldInfo[] {
  const fields = new Map<string, FieldInfo>();
  for (const member of cls.parent ? joined(cls.lineage.toReversed(), ({ members }) => members) : cls.members) {
    const asProperty = library.fields.everyProperty === true && isProperty(member) && member.form !== "private";
    const inherited = fields.get(member.name);
    if (!asProperty && member.decorators.length === 0 && !inherited) continue;
    const own = memberFacts(member, library);
    const decorated = !isAbsent(own("$decorated"));
    if (!asProperty && !inherited && isAbsent(own("$field")) && isAbsent(own("$associationKey"))) continue;
    const facts = combine(
      storedTypeOfMember(member, library),
      own,
      factsAround(member, cls, library, classFacts),
      inherited && !decorated ? inherited.facts : marksInDoubt(library, inherited),
    );
    const argument = (library.fields.alias && textOf(facts(library.fields.alias))) || member.name;
    const { node, owner } = inherited && !decorated && !asProperty ? { node: inherited.node, owner: inherited.member!.owner } : member;
    fields.set(member.name, {
      name: member.name,
      argument,
      node,
      declaredIn: owner.name,
      member,
      init: true,
      kwOnly: true,
      hasDefault: member.initializer !== undefined,
      facts,
    });
  }
  return [...fields.values()];
}

function mentionsText(value: Value, text: string): boolean {
  const known = force(value);
  if (known.kind === "object") return known.entries.some((entry) => mentionsText(entry.value, text));
  return known.kind !== "primitive" || known.value === text;
}

function isNamedInClassOptions(member: MemberInfo, cls: ClassInfo, library: LibraryTransform): boolean {
  const storedName = textOf(optionOf(memberFacts(member, library), library.fields.storedAs)) ?? member.name;
  const options = cls.lineage.flatMap((layer) => classDecorators(layer, library)).flatMap(({ application }) => application.args);
  return options.some((option) => mentionsText(option, storedName));
}

const impliedForMembers = memoizePair((cls: ClassInfo, library: LibraryTransform): Implied[] => {
  const all = new Set<Implied>();
  for (const { members } of cls.lineage)
    for (const member of members) for (const { implied } of libraryDecorators(member, library)) all.add(implied);
  return [...all];
});

const anyMemberHas = ({ cls, library }: MemberInClass, name: OwnFact): boolean =>
  impliedForMembers(cls, library).some((implied) => implied[name]);

const aroundMember = factsByName<MemberInClass>(
  { $namedInClassOptions: ({ member, cls, library }) => isNamedInClassOptions(member, cls, library) },
  {
    class: ({ classFacts }, name) => classFacts(name),
    self: ({ cls, library }, name) => ownClassFacts(cls, library)(name),
    owner: ({ member, library }, name) => ownClassFacts(member.owner, library)(name),
    $anyMember: (subject, name) => primitive(anyMemberHas(subject, name)),
  },
);

/** The facts of a member that come from the class around it. */
export function factsAround(member: MemberInfo, cls: ClassInfo, library: LibraryTransform, classFacts: Facts): Facts {
  const subject = { member, cls, library, classFacts };
  return (name) => {
    if (isOptionName(name)) return UNDEFINED;
    const value = aroundMember(subject, name);
    return value === UNDEFINED ? classMemberFact(subject, name) : value;
  };
}

function buildOutline(owner: ClassLike, library: LibraryTransform): Outline {
  const cls = declaredClass(owner);
  const lineage = cls?.lineage ?? [];
  const sources = library.fields.sources ?? [];
  const listings = listingsOf(owner, library);
  const decorated = lineage.some((layer) => classDecorators(layer, library).length > 0);
  const classFacts = combine(
    ...(library.fields.ownOptionsOnly ? lineage.slice(0, 1) : lineage).map((layer) => ownClassFacts(layer, library)),
    cls ? staticOptions(cls, library) : NO_FACTS,
    optionFacts(listings.flatMap(({ options }) => options)),
    (name) => optionFacts(sharedOptions(owner.model, library))(name),
  );
  const fields = new Map((cls ? memberFields(cls, library, classFacts) : []).map((field) => [field.name, field]));
  const add = (key: ListedKey): unknown => fields.has(key.name) || fields.set(key.name, fieldOfKey(key, cls?.find(key.name)));
  const addListed = (key: ListedKey): unknown => {
    if (!cls || !library.fields.everyProperty) return add(key);
    // A property and the key of its name are one field.
    const field = fields.get(key.name) ?? fieldOfKey({ ...key, facts: combine(prefixed("class", classFacts), definedMembers(cls)) });
    return fields.set(key.name, { ...field, facts: combine(field.facts, key.facts) });
  };
  const listedKeys = listings.flatMap(({ keys }) => keys);
  listedKeys.toReversed().forEach(addListed);
  const ordered = [...fields.values()];
  if (listedKeys.length > 0) {
    const places = new Map(listedKeys.map(({ name }, index) => [name, index]));
    ordered.sort((a, b) => (places.get(a.name) ?? -1) - (places.get(b.name) ?? -1));
    fields.clear();
    for (const field of ordered) fields.set(field.name, field);
  }

  const described = decorated || (library.fields.listedByDecorators === true && fields.size > 0) || listings.some(({ found }) => found);
  const open =
    listings.some((listing) => listing.open) ||
    (!described && sources.some((source) => source.in === "static-call" || source.in === "factory-argument"));
  const site = (cls && heritageOf(cls.node)) ?? owner.node;
  const guessed: Listing[] =
    open && cls ? sources.filter((source) => source.in === "type-argument").map((source) => readKeySource(cls, source)) : [];
  for (const key of guessed.flatMap(({ keys }) => keys)) add({ ...key, facts: literalFacts({ $unsure: true }) });
  if (described) {
    for (const key of implicitFields(library, ordered, classFacts, site, owner.name)) {
      const declared = fields.get(key.name);
      if (declared)
        fields.set(key.name, { ...declared, facts: combine(declared.facts, (name) => (name === "$unsure" ? UNDEFINED : key.facts(name))) });
      else add(open ? { ...key, facts: combine(literalFacts({ $unsure: true }), key.facts) } : key);
    }
  }
  for (const { name, node, kind } of installedByAssociations(owner, library)) {
    if (kind === "key") add({ name, node, declaredIn: owner.name, facts: literalFacts({ $implicit: true }) });
  }
  for (const name of removedKeys(owner, library)) fields.delete(name);
  return { transform: library, site, fields: [...fields.values()], open, classFacts };
}

function buildShape(cls: ClassInfo, library: LibraryTransform): Shape {
  const { frozen, eq, order } = library.defaults;
  return Object.assign(buildOutline(cls, library), { owner: cls, frozen, eq, order, init: true });
}

const shapeCache = memoize((_cls: ClassInfo) => new Map<unknown, Shape>());

export function libraryShapeOf(cls: ClassInfo, library: LibraryTransform): Shape {
  return cached(shapeCache(cls), library.model, () => buildShape(cls, library));
}

const definedOutline = memoize((defined: DefinedClass): Outline => buildOutline(defined, defined.library));

export const outlineOf = (owner: ClassLike, library: LibraryTransform): Outline =>
  owner instanceof ClassInfo ? libraryShapeOf(owner, library) : definedOutline(owner);

export const librariesOfClass = (owner: ClassLike): LibraryTransform[] =>
  owner instanceof ClassInfo ? librariesOf(owner) : [owner.library];

export const libraryOfShape = ({ transform }: Shape): LibraryTransform | undefined =>
  transform.source === "library" ? (transform as LibraryTransform) : undefined;

export function hasAccessor({ transform }: Shape, field: FieldInfo): boolean {
  return (
    transform.accessors.installed === true && (!transform.accessors.except || matches(field.facts, transform.accessors.except) === false)
  );
}
