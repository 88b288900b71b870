import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { nearest } from "../config/nearest.js";
import type { TransformOptions } from "../config/transform-options.js";
import { commentsBetween, commentsContaining } from "../program/comments.js";
import type { Linker } from "../evaluate/linker.js";
import { readProperty } from "../evaluate/objects.js";
import { force, type Forced, idOf, primitive } from "../evaluate/values.js";
import type { Location } from "../workspace/location.js";
import { memoize } from "../workspace/memo.js";
import { lookUp } from "../program/scope.js";
import { fileContaining, nameOf } from "../program/syntax.js";
import { MARKER_TAG, type MarkerFault, type ParsedMarker, parseMarker, type Reference } from "./marker-syntax.js";

/** A list entry: a method's name, or a function's declaration. */
export interface Callable {
  name: string;
  id?: string;
}

export interface Marker {
  options: TransformOptions<Callable>;
  faults: { location: Location; message: string; help: string }[];
  declaration: Node;
}

interface MarkerComment {
  parsed: ParsedMarker;
  start: number;
  declaration: Node;
}

const hasMarkers = memoize((tree: ts.SourceFile): boolean => tree.text.includes(MARKER_TAG));

/** The nodes whose leading comment documents a declaration. */
function documented(declaration: Node): Node[] {
  const { parent } = declaration;
  if (ts.isVariableDeclaration(declaration)) return [declaration, parent.parent];
  if (ts.isClassExpression(declaration) && ts.isVariableDeclaration(parent)) return [declaration, ...documented(parent)];
  const assignment = ts.isBinaryExpression(declaration) ? declaration : parent;
  return ts.isBinaryExpression(assignment) && ts.isExpressionStatement(assignment.parent)
    ? [declaration, assignment.parent]
    : [declaration];
}

const markerCommentOn = memoize((declaration: Node): MarkerComment | undefined => {
  const { text } = declaration.getSourceFile();
  for (const node of documented(declaration)) {
    for (const { start, end } of commentsBetween(text, node.pos, node.getStart())) {
      const parsed = parseMarker(text.slice(start, end));
      if (parsed) return { parsed, start, declaration };
    }
  }
  return undefined;
});

/** The marker on any one of a name's declarations. */
export function markerComment(declarations: readonly Node[]): MarkerComment | undefined {
  for (const declaration of declarations) {
    const comment = hasMarkers(declaration.getSourceFile()) ? markerCommentOn(declaration) : undefined;
    if (comment) return comment;
  }
  return undefined;
}

function resolveReference(linker: Linker, { text }: Reference, at: Node): Forced | undefined {
  const [head, ...path] = text.split(".");
  const local = lookUp(head, at);
  const symbol = local.length > 0 ? undefined : linker.project.types.checker.resolveName(head, SymbolFlags.Value | SymbolFlags.Alias, at);
  if (local.length === 0 && !symbol) return undefined;
  const start = symbol ? linker.symbolValue(symbol) : linker.declared(local);
  return force(path.reduce((value, name) => readProperty(linker.pureRun(), force(value), primitive(name), at), start));
}

function unknownFunction(reference: Reference, at: Node): MarkerFault {
  const declared = [...at.getSourceFile().statements].filter(ts.isFunctionDeclaration).flatMap((fn) => nameOf(fn) ?? []);
  const similar = nearest(reference.text, declared, 3);
  const help = similar ? `Did you mean '${similar}'?` : "Declare or import it in this file. To name a method, write its name in quotes.";
  return { ...reference, message: `'${reference.text}' is not a function in the marker's scope.`, help };
}

export function resolveMarker(linker: Linker, { parsed, start, declaration }: MarkerComment): Marker {
  const faults = [...parsed.faults];
  const resolve = (reference: Reference): Callable => {
    if (reference.kind === "string") return { name: reference.text };
    const value = resolveReference(linker, reference, declaration);
    const id = value && idOf(value);
    if (!id) faults.push(unknownFunction(reference, declaration));
    return { name: reference.text.replace(/.*\./, ""), id };
  };
  const entries = Object.entries(parsed.options).map(([name, value]) => [name, Array.isArray(value) ? value.map(resolve) : value]);
  const { orderDefault, eqDefault } = parsed.options;
  if (orderDefault && eqDefault === false) {
    faults.push({
      ...parsed.spans.orderDefault!,
      message: "'orderDefault' needs 'eqDefault': an order without equality is contradictory.",
      help: "Remove one of the two options.",
    });
  }
  const file = fileContaining(declaration);
  return {
    options: Object.fromEntries(entries) as TransformOptions<Callable>,
    faults: faults.map(({ message, help, ...span }) => ({
      location: { file, start: start + span.start, end: start + span.end },
      message,
      help,
    })),
    declaration,
  };
}

/** Every marker in a file, used or not. */
export function markersIn(linker: Linker, tree: ts.SourceFile): Marker[] {
  return (hasMarkers(tree) ? commentsContaining(tree, MARKER_TAG) : []).flatMap(({ start, end, within }) => {
    const parsed = parseMarker(tree.text.slice(start, end));
    return parsed ? [resolveMarker(linker, { parsed, start, declaration: within })] : [];
  });
}
