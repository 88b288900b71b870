import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { idOf, textOf, UNKNOWN } from "../../evaluate/values.js";
import { hasWord } from "../../program/index/text-hints.js";
import { argumentsOf, typeNameOf, unwrap } from "../../program/syntax.js";
import { flag, isAbsent, NO_FACTS, optionFacts } from "../../transforms/facts.js";
import type { Transform } from "../../transforms/transform.js";
import { memoize } from "../../workspace/memo.js";
import { isDeclarationFile } from "../../workspace/sources.js";
import type { ClassInfo } from "../class-info.js";
import { annotationOf, isOptional, isProperty, type MemberInfo } from "../members.js";
import type { Model } from "../model.js";
import type { FieldInfo } from "../shape.js";
import { optionArguments, writtenOptions } from "./options.js";

export const DEFAULT_OPTIONS = ["default", "defaultFactory", "factory"];
const SPECIFIER_OPTIONS = [...DEFAULT_OPTIONS, "init", "kwOnly", "alias", "converter"];

/** The decorator or initializer, if any, that calls one of some functions. */
export function callsOf(member: Pick<MemberInfo, "owner" | "decorators" | "initializer">, ids: readonly string[] = []): Node[] {
  if (ids.length === 0) return [];
  const { linker } = member.owner.model;
  const initializer = member.initializer && unwrap(member.initializer);
  const candidates = [
    ...member.decorators.map(({ expression }) => unwrap(expression)),
    ...(initializer && ts.isCallExpression(initializer) ? [initializer] : []),
  ];
  return candidates.filter((node) =>
    ids.includes(idOf(linker.valueOf(ts.isCallExpression(node) ? node.expression : node, member.owner.value.frame)) ?? ""),
  );
}

/** Spares a question about each field where nothing declares the type. */
const hasSentinelType = memoize(({ project }: Model): boolean =>
  [...project.ownFiles, ...project.dependencyFiles].some((file) => hasWord(project.text(file), "KwOnly")),
);

export function isSentinel(member: MemberInfo): boolean {
  const source = annotationOf(member) ?? member.initializer;
  const named =
    source &&
    (ts.isTypeReferenceNode(source) ||
      ts.isTypeQueryNode(source) ||
      ts.isImportTypeNode(source) ||
      ts.isIdentifier(unwrap(source)) ||
      ts.isPropertyAccessExpression(source) ||
      ts.isAsExpression(source));
  if (!isProperty(member) || !(named || member.owner.javascript)) return false;
  if (typeNameOf(source) === "KwOnly") return true;
  if (!hasSentinelType(member.owner.model)) return false;
  const type = member.owner.model.types.at((member.node as ts.PropertyDeclaration).name).getNonNullableType();
  return (type.getAliasSymbol() ?? type.getSymbol())?.name === "KwOnly";
}

/** The literal type of `init` in the overload that a specifier call chose. */
function initOfOverload({ model: { types } }: ClassInfo, call: Node): boolean | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const signature = types.checker.getResolvedSignature(call);
  for (const [index, parameter] of signature.getParameters().entries()) {
    const type = types.checker.getParameterType(signature, index);
    const init = parameter.name === "init" ? type : types.property(type.getNonNullableType(), "init");
    const [only, ...others] = init ? types.present(init) : [];
    if (only?.isBooleanLiteralType() && others.length === 0) return only.value;
  }
  return undefined;
}

function readField(
  member: MemberInfo,
  transform: Transform,
  specifier: Node | undefined,
  kwOnlyHere: boolean | undefined,
): { field: FieldInfo; unsure: boolean } {
  const { name, node, owner, initializer } = member;
  const written = specifier && ts.isCallExpression(specifier) ? argumentsOf(specifier) : [];
  const values = written.map((argument) =>
    ts.isSpreadElement(argument) ? UNKNOWN : owner.model.linker.valueOf(argument, owner.value.frame),
  );
  const args = specifier ? optionArguments(owner.model, values, specifier, SPECIFIER_OPTIONS) : [];
  const facts = specifier ? optionFacts(args) : NO_FACTS;
  const options = writtenOptions(args);
  const init = isAbsent(facts("init")) ? ((specifier && initOfOverload(owner, specifier)) ?? true) : flag(facts, "init", true);
  const kwOnly = flag(facts, "kwOnly", kwOnlyHere);
  const argument = isAbsent(facts("alias")) ? name : textOf(facts("alias"));
  const specifiedInPlace = initializer !== undefined && unwrap(initializer) === specifier;
  const hasValue = (initializer !== undefined && !specifiedInPlace) || DEFAULT_OPTIONS.some((option) => options.has(option));
  // A transform that finds its fields on the instance sees the specifier there, and cannot see the `?`.
  const ownDefault = hasValue || (isOptional(member) && !(specifiedInPlace && transform.construction.needsEmittedFields));
  const hidden = isDeclarationFile(owner.file) || DEFAULT_OPTIONS.some((option) => !isAbsent(facts(option)));
  const field: FieldInfo = {
    name,
    argument: argument ?? name,
    node,
    declaredIn: owner.name,
    member,
    init: init ?? true,
    kwOnly: kwOnly ?? false,
    hasDefault: ownDefault || (hidden ? undefined : false),
    defaultIsValue: hasValue || hidden,
    specifier: specifier && { node: specifier, options },
    facts,
  };
  return { field, unsure: init === undefined || (init && (kwOnly === undefined || argument === undefined)) };
}

/** The fields that a data class declares itself, in order. */
export function ownFields(
  cls: ClassInfo,
  transform: Transform,
  classKwOnly: boolean | undefined,
): { fields: FieldInfo[]; unsure: boolean } {
  let kwOnly = classKwOnly;
  const read = cls.members.flatMap((member) => {
    if (member.form === "method" || member.name.startsWith("#")) return [];
    if (member.form === "getter") return [];
    // A decorator on a getter covers its setter too.
    const decorators = cls.members.filter(({ name }) => name === member.name).flatMap((one) => one.decorators);
    const [specifier] = callsOf({ ...member, decorators }, transform.fields.specifiers);
    if (member.form === "setter" && !specifier) return [];
    if (!isSentinel(member)) return [readField(member, transform, specifier, kwOnly)];
    kwOnly = true;
    return [];
  });
  return { fields: read.map(({ field }) => field), unsure: read.some(({ unsure }) => unsure) };
}
