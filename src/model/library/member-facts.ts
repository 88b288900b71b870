import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { force, type Forced, primitive, rootOf, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import { argumentsOf, isCall, isFunction, typeIncludes, typeNameOf, unwrap } from "../../program/syntax.js";
import type { Application } from "../../transforms/decorators.js";
import {
  combine,
  type Facts,
  factsByName,
  isFromLibrary,
  isOptionName,
  NO_FACTS,
  optionFacts,
  settingFact,
} from "../../transforms/facts.js";
import type { Variation } from "../../transforms/libraries/varying-values.js";
import { ARGUMENT, type Implied, type ModelFacts, type OwnFact } from "../../transforms/record/vocabulary.js";
import { exportAmong } from "../../transforms/registry.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { memoize, memoizePair } from "../../workspace/memo.js";
import { annotationOf, decorationOf, hasMetadata, isOptional, type MemberInfo, setUpOf } from "../members.js";
import type { Model } from "../model.js";
import { variationAmong, variationOf } from "../varying.js";
import { admits, elementKind, typeKind } from "./declared-type.js";
import { settingOf } from "./project-settings.js";

type Table = Readonly<Record<string, Implied>>;

export interface Known {
  application: Application;
  implied: Implied;
}

const entryFor = memoizePair((root: Forced, table: Table): string | undefined => exportAmong(root, Object.keys(table)));

/** The applications that a library's table of decorators describes. */
export function knownApplications(
  model: Model,
  library: LibraryTransform,
  applications: readonly Application[],
  table: Table | undefined,
): Known[] {
  const known: Known[] = [];
  for (const application of applications) {
    const { root } = application;
    const name = table && model.registry.librariesOf(root).some((one) => one.model === library.model) ? entryFor(root, table) : undefined;
    if (table && name) known.push({ application, implied: table[name] });
  }
  return known;
}

const takesValue = memoize((implied: Implied): boolean => Object.values(implied).includes(ARGUMENT));

export function applicationFacts({ application: { args, uncertain }, implied }: Known): Facts {
  const options = takesValue(implied) ? NO_FACTS : optionFacts(args);
  return (name) => {
    if (uncertain) return name === "$field" ? primitive(implied.$field) : UNKNOWN;
    if (!Object.hasOwn(implied, name)) return options(name);
    const fact = implied[name as OwnFact];
    if (fact !== ARGUMENT) return primitive(fact);
    const value = args[0] ? force(args[0]) : primitive(true);
    return value === UNKNOWN ? { kind: "unknown" } : value;
  };
}

/** `$varying.OPTION`, also where the option is a decorator's first argument. */
function variationOfOption(
  model: Model,
  { application: { args, site, uncertain }, implied }: Known,
  option: OwnFact,
): Variation | undefined {
  if (uncertain) return undefined;
  const call = implied[option] !== ARGUMENT ? undefined : ts.isDecorator(site) ? unwrap(site.expression) : site;
  const isWrittenHere = call && isCall(call) && model.linker.valueOf(call.expression).kind !== "function";
  const [first] = isWrittenHere ? argumentsOf(call) : [];
  return (first && variationOf(model, first)) ?? variationAmong(model, args, option);
}

function initializerKind(initializer: Node | undefined): ModelFacts["$initializer"] | undefined {
  const node = initializer && unwrap(initializer);
  if (!node) return undefined;
  if (ts.isArrayLiteralExpression(node)) return "array";
  if (isFunction(node)) return "function";
  return ts.isIdentifier(node) && node.text === "undefined" ? "undefined" : "value";
}

/** What `emitDecoratorMetadata` records as a member's type, where that is `Object` or `Array`. */
export function reflectedType(member: MemberInfo): Forced {
  const { types, project } = member.owner.model;
  const annotation = annotationOf(member);
  if (hasMetadata(member) !== true || member.form === "setter" || member.owner.javascript) return UNKNOWN;
  if (!annotation) return primitive(member.form === "getter" ? "other" : "Object");
  if (ts.isArrayTypeNode(annotation) || ts.isTupleTypeNode(annotation)) return primitive("Array");
  if (
    ts.isTypeLiteralNode(annotation) ||
    typeIncludes(annotation, ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.UnknownKeyword, ts.SyntaxKind.ObjectKeyword)
  )
    return primitive("Object");
  if (ts.isUnionTypeNode(annotation)) {
    const nullable = typeIncludes(annotation, ts.SyntaxKind.NullKeyword, ts.SyntaxKind.UndefinedKeyword);
    if (nullable && member.owner.semantics.metadataIgnoresNull) return UNKNOWN;
    if (nullable && (project.options.strictNullChecks ?? project.options.strict)) return primitive("Object");
  } else if (!ts.isTypeReferenceNode(annotation) || ["Date", "Buffer", "Uint8Array"].includes(typeNameOf(annotation) ?? ""))
    return primitive("other");
  const alternatives = types.alternatives(types.checker.getTypeFromTypeNode(annotation));
  if (alternatives.some((type) => types.isUnknowable(type))) return UNKNOWN;
  const kinds = [TypeFlags.StringLike, TypeFlags.NumberLike, TypeFlags.BooleanLike, TypeFlags.BigIntLike];
  if (kinds.some((kind) => alternatives.every(({ flags }) => flags & kind))) return primitive("other");
  if (alternatives.length > 1) return alternatives.some((type) => type.isIntersectionType()) ? UNKNOWN : primitive("Object");
  const [only] = alternatives;
  if (types.checker.isArrayType(only)) return primitive("Array");
  const isValue = only.isIntersectionType() || only.getCallSignatures().length > 0 || only.getSymbol()?.valueDeclaration !== undefined;
  return isValue ? UNKNOWN : primitive("Object");
}

function firstArgument(known: readonly Known[]): Forced {
  const first = known.find(({ implied }) => implied.$field)?.application.args[0];
  const value = first ? force(first) : UNDEFINED;
  if (value.kind === "object") return UNDEFINED;
  if (value.kind === "function") return primitive("function");
  return value.kind === "primitive" || (rootOf(value).kind === "named" && isFromLibrary(value)) ? value : UNKNOWN;
}

/** `$before.a.b`: a decorator that implies `b` runs before the one that implies `a`. */
function runsBefore(known: readonly Known[], [later, earlier]: OwnFact[]): boolean {
  const position = known.findIndex(({ implied }) => implied[later]);
  return known.slice(0, Math.max(position, 0)).some(({ implied }) => implied[earlier]);
}

export const libraryDecorators = memoizePair((member: MemberInfo, library: LibraryTransform): Known[] =>
  member.decorators.length === 0
    ? []
    : knownApplications(member.owner.model, library, decorationOf(member).applications, library.fields.decorators),
);

/** Whether a decorator that no model describes may make the member a field, or give it a value. */
export function hasForeignDecorator(member: MemberInfo): boolean {
  if (member.decorators.length === 0) return false;
  const { applications, runsCode } = decorationOf(member);
  return runsCode || applications.some(({ root }) => member.owner.model.registry.librariesOf(root).length === 0);
}

function formOf({ name, form, owner }: MemberInfo): ModelFacts["$form"] {
  return form === "getter" && owner.find(name, (other) => other.form === "setter") ? "setter" : form;
}

/** `Date`, or `class` for a class with methods, alone or in an array. */
function heldBy({ node, owner: { model } }: MemberInfo): ModelFacts["$holds"] | undefined {
  const type = ts.isPropertyDeclaration(node) ? model.types.at(node.name).getNonNullableType() : undefined;
  if (type && model.types.print(type) === "Date") return "Date";
  const held = type && model.classOfType(model.types.checker.isArrayType(type) ? (type.getNumberIndexType() ?? type) : type);
  return held?.lineage.some(({ members }) => members.some(({ form }) => form === "method" || form === "getter")) ? "class" : undefined;
}

const AS_WRITTEN: { [Name in keyof ModelFacts]?: (member: MemberInfo, known: readonly Known[]) => Forced } = {
  $name: ({ name }) => primitive(name),
  $form: (member) => primitive(formOf(member)),
  $initializer: ({ initializer }) => primitive(initializerKind(initializer)),
  $decorated: (_member, known) => primitive(known.length > 0 || undefined),
  $foreignDecorator: (member) => primitive(hasForeignDecorator(member)),
  $firstArgument: (_member, known) => firstArgument(known),
  $reflected: reflectedType,
  $holds: (member) => primitive(heldBy(member)),
  $type: typeKind,
  $elementType: elementKind,
  $acceptsNull: (member) => admits(member, "null"),
  $acceptsUndefined: (member) => admits(member, "undefined"),
  $optional: (member) => primitive(isOptional(member)),
  $classFields: (member) => {
    const setUp = member.form === "field" ? setUpOf(member) : member.owner.semantics.classFields;
    return settingFact(setUp === "none" ? "assign" : setUp);
  },
  $decorators: ({ owner }) => settingFact(owner.semantics.decorators),
  $decoratorMetadata: (member) => settingFact(member.owner.semantics.decorators === "experimental" ? hasMetadata(member) : undefined),
};

const WRITTEN_FACTS = new Map(Object.entries(AS_WRITTEN));

interface Decorated {
  model: Model;
  library: LibraryTransform;
  known: readonly Known[];
}

const beyondOptions = factsByName<Decorated>(
  {},
  {
    $varying: ({ model, known }, option) => primitive(known.map((one) => variationOfOption(model, one, option)).find(Boolean)),
    $before: ({ known }, names) => primitive(runsBefore(known, names.split(".") as OwnFact[])),
    setting: ({ model, library }, name) => settingOf(model, library, name),
  },
);

export const memberFacts = memoizePair((member: MemberInfo, library: LibraryTransform): Facts => {
  const known = libraryDecorators(member, library);
  const subject = { model: member.owner.model, library, known };
  const given = combine(...known.map(applicationFacts));
  const others = combine(given, (name) => beyondOptions(subject, name));
  return (name) => (isOptionName(name) ? given(name) : (WRITTEN_FACTS.get(name)?.(member, known) ?? others(name)));
});
