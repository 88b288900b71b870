// A bare field that is defined is an own key holding `undefined`. A copy of the instance writes that over whatever was there.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { quoted } from "../config/wording.js";
import type { ClassInfo } from "../model/class-info.js";
import { isBare, isStore } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { isTestFile } from "../model/input/applications.js";
import { deliveriesSeeing, hasPipeline, type Delivery } from "../model/input/deliveries.js";
import { hasDefault, inputClassOf, type InputField } from "../model/input/fields.js";
import { classNamedBy } from "../model/input/handlers.js";
import { hasBlankKey } from "../model/input/passage.js";
import { converterCalled } from "../model/input/pipes.js";
import { isOptional } from "../model/members.js";
import type { Model } from "../model/model.js";
import { causeAt } from "../model/places.js";
import type { Objection } from "../model/types.js";
import { type Flow, flowFrom } from "../model/uses/flow.js";
import { givenKeys } from "../model/uses/given-keys.js";
import { keyLoopOver } from "../model/uses/key-loops.js";
import { fillerNames, overlayAt } from "../model/uses/overlays.js";
import { originOf } from "../model/uses/receivers.js";
import { indexOfTree } from "../program/index/file-index.js";
import { nodesOfKind } from "../program/node-scan.js";
import { lookUp } from "../program/scope.js";
import { argumentsOf, type CallNode, fileContaining, isCall, locate, unwrap } from "../program/syntax.js";
import { memoize } from "../workspace/memo.js";

const MOST_NAMED = 3;

/** An object whose keys may hold `undefined`. */
interface Blanks {
  cls: ClassInfo;
  fields: InputField[];
  flow: () => Flow;
  likely?: boolean;
}

const mayBeAbsent = ({ member, rules, madeOptional }: InputField): boolean => {
  const isExcused = rules.some(({ role }) => role === "condition");
  const isDemanded = rules.some(({ absent }) => absent !== "passes");
  return isExcused ? true : !isDemanded && (isOptional(member) || madeOptional !== undefined);
};

function ofDelivery({ cls, chains, flow, source }: Delivery): Blanks[] {
  const isBlank = (field: InputField): boolean => chains.every((chain) => hasBlankKey(field, chain));
  const fields = [...inputClassOf(cls).fields.values()].filter(
    (field) => !hasDefault(field) && !field.unreadable && !field.excluded && mayBeAbsent(field) && isBlank(field),
  );
  return source && fields.length > 0 ? [{ cls, fields, flow }] : [];
}

const blanksAmong = memoize((deliveries: Delivery[]): Blanks[] => deliveries.filter(({ handler }) => handler).flatMap(ofDelivery));

/** The class that a construction or a converter makes, and the values that it is given. */
function madeBy(model: Model, node: Node): { cls: ClassInfo; values?: Node } | undefined {
  if (!isCall(node)) return undefined;
  const [type, values] = ts.isNewExpression(node) ? [node.expression, argumentsOf(node)[0]] : argumentsOf(node);
  const cls = type && (ts.isNewExpression(node) || converterCalled(model, node)) && model.classOfValue(model.linker.valueOf(type));
  return cls ? { cls, values } : undefined;
}

const optionalBareFields = (cls: ClassInfo): InputField[] =>
  [...inputClassOf(cls).fields.values()].filter(
    (field) => field.bare && isOptional(field.member) && !hasDefault(field) && !field.unreadable,
  );

function ofCreation(model: Model, call: CallNode): Blanks[] {
  const { cls, values } = madeBy(model, call) ?? {};
  const bare = cls ? optionalBareFields(cls) : [];
  if (!cls || bare.length === 0 || isTestFile(model, fileContaining(call))) return [];
  const { steps, complete } = timelineOf(cls);
  if (!complete || steps.some(({ kind }) => kind === "delete" || (kind === "escape" && cls.transparent))) return [];
  const given = givenKeys(model, values);
  const isGiven = (name: string): boolean =>
    given.keys.get(name)?.certain === true || steps.some((step) => isStore(step) && step.key === name && !isBare(step));
  const fields = bare.filter(({ name, custom }) => !custom && !isGiven(name));
  return fields.length > 0 ? [{ cls, fields, flow: () => flowFrom(model, call), likely: given.open }] : [];
}

/** The calls that may have made what an expression holds: its own origin, or those of the class of a parameter. */
function creationsOf(model: Model, source: Node): CallNode[] {
  const origin = originOf(source);
  if (isCall(origin)) return [origin];
  const [declaration] = ts.isIdentifier(origin) ? lookUp(origin.text, origin) : [];
  const cls = declaration && ts.isParameterDeclaration(declaration) ? classNamedBy(model, declaration.type) : undefined;
  if (!cls || optionalBareFields(cls).length === 0) return [];
  return model.project.index
    .mentions(cls.name, { seeing: cls.file })
    .map(({ parent }) => parent)
    .filter(isCall)
    .filter((call) => madeBy(model, call)?.cls === cls);
}

const copyingNamesOf = memoize((model: Model) => new Set(["assign", ...fillerNames(model)]));

function sourcesIn(model: Model, tree: ts.SourceFile): Node[] {
  const names = copyingNamesOf(model);
  const passed = indexOfTree(tree)
    .calls((name) => names.has(name))
    .flatMap(argumentsOf);
  const spread = nodesOfKind<ts.SpreadAssignment>(tree, SyntaxKind.SpreadAssignment)
    .filter((entry) => (entry.parent as ts.ObjectLiteralExpression).properties[0] !== entry)
    .map(({ expression }) => expression);
  const listed = [
    ...indexOfTree(tree).callsOf("keys", "entries").flatMap(argumentsOf),
    ...nodesOfKind<ts.ForInStatement>(tree, SyntaxKind.ForInStatement).map(({ expression }) => expression),
  ];
  return [...passed, ...spread, ...listed.filter(keyLoopOver)].map(unwrap);
}

function erasure(model: Model, source: Node, { cls, fields, flow: flowOf, likely }: Blanks): Objection | undefined {
  const flow = flowOf();
  const holder = flow.holders.find(({ node }) => unwrap(node) === source);
  const overlay = holder && !flow.altered ? overlayAt(model, source) : undefined;
  const erased = fields.filter(({ name }) => !flow.written.has(name) && !holder?.without?.includes(name) && overlay?.replaces(name));
  if (!overlay || erased.length === 0) return undefined;
  const names = erased.map(({ name }) => name);
  const listed = names.length > MOST_NAMED ? `'${names[0]}' and ${names.length - 1} other fields` : quoted(names);
  const byLibrary = overlay.erasure();
  // An object that is typed by an interface may still be an entity of a library that keeps the stored value.
  const mayBeKept = byLibrary ? byLibrary.likely : model.presentLibraries.some(({ writes }) => writes.ofUndefined?.likely);
  return {
    location: locate(overlay.node),
    message: [`This erases ${listed} when left out: each '${cls.name}' has the key, holding undefined.`, byLibrary?.consequence]
      .join(" ")
      .trim(),
    help: `Copy only the entries that are not undefined${erased[0].bare ? `, or write 'declare' on the fields of '${cls.name}'` : ""}.`,
    cause: causeAt(erased[0].member.node, "this field makes the key"),
    likely: likely || mayBeKept || !names.some((name) => overlay.replaces(name) === "surely"),
  };
}

export function erasingCopies(model: Model, file: string, tree: ts.SourceFile): Objection[] {
  const hasPipes = hasPipeline(model, file);
  const sources = sourcesIn(model, tree);
  if (sources.length === 0 || (!hasPipes && (model.project.semanticsOf(file).bare ?? "none") === "none")) return [];
  const delivered = hasPipes ? blanksAmong(deliveriesSeeing(model, file)) : [];
  return sources.flatMap((source) => {
    const made = creationsOf(model, source).flatMap((call) => ofCreation(model, call));
    const found = [...delivered, ...made].flatMap((blanks) => erasure(model, source, blanks) ?? []);
    return found.find(({ likely }) => !likely) ?? found[0] ?? [];
  });
}
