// The parameters through which a class's methods take values from outside, and the pipes that those pass.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { chainedArguments, force, type Forced, rootOf, type Value } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { lookUp } from "../../program/scope.js";
import { decoratorsOf, enclosing, isFunction, parametersOf } from "../../program/syntax.js";
import { type Application, expanded } from "../../transforms/decorators.js";
import type { Pipeline, Source } from "../../transforms/record/input.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { decorationOf, type MemberInfo } from "../members.js";
import type { Model } from "../model.js";
import { globalPipesOf } from "./applications.js";
import { entryFor, installedParts, partListing } from "./exports.js";
import { type Pipe, pipeOf } from "./pipes.js";

export interface Handler {
  method: MemberInfo;
  parameter: ts.ParameterDeclaration;
  source: Source;
  /** The pipes in their order, once for each application that it may be part of. */
  chains: Pipe[][];
  /** It takes one string by name, which a pipe of its own makes into something of its type. */
  takesText: boolean;
  /** Its decorator says that it changes something stored. */
  updates: boolean;
  /** It also takes files, and these are the strings in its decorators, among which are the names of the files' fields. */
  uploads: boolean;
  names: string[];
}

function isTypeOnly(name: Node): boolean {
  const [declaration] = ts.isIdentifier(name) ? lookUp(name.text, name) : [];
  if (!declaration || !ts.isImportSpecifier(declaration)) return false;
  return declaration.isTypeOnly || enclosing(declaration, ts.isImportClause)?.phaseModifier === ts.SyntaxKind.TypeKeyword;
}

/** The class that an annotation names, without a question about its type. */
export function classNamedBy(model: Model, type: Node | undefined): ClassInfo | undefined {
  return type && ts.isTypeReferenceNode(type) ? model.classOfValue(model.linker.valueOf(type.typeName)) : undefined;
}

/** The class that the compiler records as a parameter's type. */
export function reflectedClass({ method, parameter: { type } }: Handler): ClassInfo | undefined {
  const isRecorded =
    type && ts.isTypeReferenceNode(type) && !isTypeOnly(type.typeName) && method.owner.semantics.decoratorMetadata === true;
  return isRecorded ? classNamedBy(method.owner.model, type) : undefined;
}

/** A decorator's other arguments are names, options and functions. */
const mayBePipe = (value: Forced): boolean => !["primitive", "object", "function"].includes(value.kind);

function pipesAmong(model: Model, pipeline: Pipeline, args: readonly Value[], site: Node): Pipe[] {
  return args.map(force).flatMap((value) => (mayBePipe(value) ? [pipeOf(model, pipeline, value, site)] : []));
}

function installedBy(model: Model, pipeline: Pipeline, applications: readonly Application[]): Pipe[] {
  const isCombiner = (callee: Forced): boolean => model.registry.isCombiner(callee);
  return applications.flatMap(({ root, args, site }): Pipe[] => {
    if (
      partListing(
        model,
        root,
        (input) => input.pipeline,
        ({ decorator }) => [decorator],
      )
    )
      return pipesAmong(model, pipeline, args, site);
    if (!isCombiner(root)) return [];
    const parts = expanded(
      args.map((part) => ({ decorator: force(part), site })),
      isCombiner,
    );
    return installedBy(
      model,
      pipeline,
      parts.map(({ decorator }) => ({ root: rootOf(decorator), args: chainedArguments(decorator), site })),
    );
  });
}

function takesFiles(model: Model, method: Node): boolean {
  return (isFunction(method) ? parametersOf(method) : []).flatMap(decoratorsOf).some(({ expression }) =>
    partListing(
      model,
      rootOf(model.linker.valueOf(expression)),
      (input) => input,
      ({ uploads = [] }) => uploads,
    ),
  );
}

function handlersIn(method: MemberInfo, pipeline: Pipeline): Handler[] {
  const { owner, node } = method;
  const { model } = owner;
  return (isFunction(node) ? parametersOf(node) : []).flatMap((parameter) =>
    decoratorsOf(parameter).flatMap((site): Handler[] => {
      const decorator = model.linker.valueOf(site.expression, owner.value.frame);
      const source = entryFor(model, rootOf(decorator), ({ sources }) => sources)?.entry;
      if (!source) return [];
      const { applications } = decorationOf(method);
      const ofClass = (cls: ClassInfo): Pipe[] =>
        cls.lineage.toReversed().flatMap((one) => installedBy(model, pipeline, one.decoration.applications));
      const own = [...installedBy(model, pipeline, applications), ...pipesAmong(model, pipeline, chainedArguments(decorator), site)];
      const heirs = model.subclassesOf(owner).filter((heir) => heir.find(method.name, () => true)?.node === node);
      const served = owner.decoration.applications.length > 0 || heirs.length === 0 ? [owner, ...heirs] : heirs;
      const chains = served.flatMap((cls) => globalPipesOf(cls, pipeline).map((global) => [...global, ...ofClass(cls), ...own]));
      const updates = applications.some(({ root }) =>
        partListing(
          model,
          root,
          (input) => input,
          ({ updaters = [] }) => updaters,
        ),
      );
      const given = chainedArguments(decorator).map(force);
      const takesText = source.format === "text" && given[0]?.kind === "primitive" && own.includes("opaque");
      const uploads = takesFiles(model, node);
      const names = uploads ? method.decorators.flatMap((one) => nodesOfKind<ts.StringLiteral>(one, ts.SyntaxKind.StringLiteral)) : [];
      return [{ method, parameter, source, chains, takesText, updates, uploads, names: names.map(({ text }) => text) }];
    }),
  );
}

export const handlersOf = memoize((cls: ClassInfo): Handler[] => {
  const methods = cls.members.filter(({ form, decorators }) => form === "method" && decorators.length > 0);
  const [pipeline] = methods.length > 0 ? installedParts(cls.model, cls.file, (input) => input.pipeline) : [];
  return pipeline ? methods.flatMap((method) => handlersIn(method, pipeline)) : [];
});
