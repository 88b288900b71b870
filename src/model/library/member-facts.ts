import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { force, type Forced, primitive, rootOf, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import { isFunction, unwrap } from "../../program/syntax.js";
import type { Application } from "../../transforms/decorators.js";
import { combine, type Condition, type Facts, isAbsent, matches, optionFacts, settingFact } from "../../transforms/facts.js";
import { exportAmong, type LibraryTransform } from "../../transforms/registry.js";
import { ARGUMENT, type Behaviour, type Wording } from "../../transforms/transform.js";
import { annotationOf, decorationOf, type MemberInfo } from "../members.js";
import type { Model } from "../model.js";

type Table = NonNullable<Behaviour["decorators"]>;

export function holds(model: Model, facts: Facts, { when, unless = [], unlessProjectMentions }: Condition): boolean {
  const met = when.some((pattern) => matches(facts, pattern)) && unless.every((pattern) => matches(facts, pattern) === false);
  return met && !(unlessProjectMentions && model.mentions(unlessProjectMentions));
}

export function word({ message, help, likely }: Wording, name: string, className: string): Wording {
  const fill = (text: string): string => text.replace(/\{(name|class)\}/g, (_, slot) => (slot === "name" ? name : className));
  return { message: fill(message), help: fill(help), likely };
}

export interface Known {
  application: Application;
  implied: Table[string];
}

/** The applications that a library's table of decorators describes. */
export function knownApplications(
  model: Model,
  library: LibraryTransform,
  applications: readonly Application[],
  table: Table | undefined,
): Known[] {
  return applications.flatMap((application) => {
    const { root } = application;
    const name =
      table && model.registry.librariesOf(root).some((one) => one.model === library.model)
        ? exportAmong(root, Object.keys(table))
        : undefined;
    return table && name ? [{ application, implied: table[name] }] : [];
  });
}

export function applicationFacts({ application: { args, uncertain }, implied }: Known): Facts {
  const takesValue = Object.values(implied).includes(ARGUMENT);
  const options = optionFacts(takesValue ? [] : args);
  return (name) => {
    if (uncertain) return name === "field" ? primitive(implied.field === true || undefined) : UNKNOWN;
    if (!Object.hasOwn(implied, name)) return options(name);
    const fact = implied[name];
    if (fact !== ARGUMENT) return primitive(fact);
    const value = args[0] ? force(args[0]) : primitive(true);
    return value === UNKNOWN ? { kind: "unknown" } : value;
  };
}

function initializerKind(initializer: Node | undefined): string | undefined {
  const node = initializer && unwrap(initializer);
  if (!node) return undefined;
  if (ts.isArrayLiteralExpression(node)) return "array";
  if (isFunction(node)) return "function";
  return ts.isIdentifier(node) && node.text === "undefined" ? "undefined" : "value";
}

/** What `emitDecoratorMetadata` records as a member's type, where that is `Object` or `Array`. */
function reflectedType(member: MemberInfo): Forced {
  const { types, project } = member.owner.model;
  const annotation = annotationOf(member);
  if (!member.owner.semantics.decoratorMetadata || member.form === "setter" || member.owner.javascript) return UNKNOWN;
  if (!annotation) return primitive(member.form === "getter" ? "other" : "Object");
  if (ts.isArrayTypeNode(annotation) || ts.isTupleTypeNode(annotation)) return primitive("Array");
  if (ts.isTypeLiteralNode(annotation) || /^(any|unknown|object)$/.test(annotation.getText())) return primitive("Object");
  if (ts.isUnionTypeNode(annotation)) {
    const nullable = [...annotation.types].some((one) => /^(null|undefined)$/.test(one.getText()));
    if (nullable && (project.options.strictNullChecks ?? project.options.strict)) return primitive("Object");
  } else if (!ts.isTypeReferenceNode(annotation) || /^(Date|Buffer|Uint8Array)$/.test(annotation.getText())) return primitive("other");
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
  const first = known.find(({ implied }) => implied.field)?.application.args[0];
  const value = first ? force(first) : UNDEFINED;
  if (value.kind === "object") return UNDEFINED;
  if (value.kind === "function") return primitive("function");
  return value.kind === "primitive" || (rootOf(value).kind === "named" && isAbsent(optionFacts([value])("type"))) ? value : UNKNOWN;
}

/** `$before.a.b`: a decorator that implies `b` runs before the one that implies `a`. */
function runsBefore(known: readonly Known[], [later, earlier]: string[]): boolean {
  const position = known.findIndex(({ implied }) => implied[later]);
  return known.slice(0, Math.max(position, 0)).some(({ implied }) => implied[earlier]);
}

export function libraryDecorators(member: MemberInfo, library: LibraryTransform): Known[] {
  return member.decorators.length === 0
    ? []
    : knownApplications(member.owner.model, library, decorationOf(member).applications, library.decorators);
}

/** Whether a decorator that no model describes may make the member a field, or give it a value. */
export function hasForeignDecorator(member: MemberInfo): boolean {
  if (member.decorators.length === 0) return false;
  const { applications, runsCode } = decorationOf(member);
  return runsCode || applications.some(({ root }) => member.owner.model.registry.librariesOf(root).length === 0);
}

export function memberFacts(member: MemberInfo, library: LibraryTransform): Facts {
  const known = libraryDecorators(member, library);
  const decorated = combine(...known.map(applicationFacts));
  const { semantics } = member.owner;
  return (name) => {
    switch (name) {
      case "$name":
        return primitive(member.name);
      case "$form":
        return primitive(
          member.form === "getter" && member.owner.find(member.name, ({ form }) => form === "setter") ? "setter" : member.form,
        );
      case "$initializer":
        return primitive(initializerKind(member.initializer));
      case "$decorated":
        return primitive(known.length > 0 || undefined);
      case "$foreignDecorator":
        return primitive(hasForeignDecorator(member));
      case "$classFields":
        return settingFact(semantics.classFields);
      case "$decorators":
        return settingFact(semantics.decorators);
      case "$decoratorMetadata":
        return settingFact(semantics.decorators === "experimental" ? semantics.decoratorMetadata : undefined);
      case "$reflected":
        return reflectedType(member);
      case "$firstArgument":
        return firstArgument(known);
      default:
        return name.startsWith("$before.") ? primitive(runsBefore(known, name.split(".").slice(1))) : decorated(name);
    }
  };
}
