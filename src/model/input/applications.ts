// Finds the pipes that an application installs for all of its handlers, and the classes that belong to it.
import path from "node:path";
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { relativePath } from "../../config/paths.js";
import { callValue } from "../../evaluate/calls.js";
import { evaluateList } from "../../evaluate/expressions.js";
import { propertyOf } from "../../evaluate/objects.js";
import { force, type Forced, isUndefined, UNKNOWN } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { constantNamed, lookUp } from "../../program/scope.js";
import { enclosing, fileContaining, nameOf, unwrap } from "../../program/syntax.js";
import type { Pipeline } from "../../transforms/record/input.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { type MethodCall, methodCalls } from "../library/exports.js";
import type { Model } from "../model.js";
import { type Pipe, pipeOf } from "./pipes.js";

interface Installation {
  node: Node;
  pipes: Pipe[];
  /** The expression that makes the application, if it is at hand. */
  application?: Node;
}

const TEST_FILE = /(^|\/)(tests?|__tests__|e2e)\/|[.-](spec|test|e2e)\.[cm]?[jt]sx?$/;

/** A test may set an application up in another way than the program does. */
export function isTestFile({ project }: Model, file: string): boolean {
  return TEST_FILE.test(relativePath(project.packages.owning(file)?.folder ?? path.dirname(file), file));
}

function installedByCalls(model: Model, pipeline: Pipeline): Installation[] {
  const groups: MethodCall[][] = [];
  const receiverOf = ({ expression }: MethodCall): Node | undefined => {
    const receiver = unwrap(expression.expression);
    return ts.isIdentifier(receiver) ? lookUp(receiver.text, receiver)[0] : undefined;
  };
  const blockOf = (call: Node): Node | undefined => enclosing(call, ts.isExpressionStatement)?.parent;
  for (const call of methodCalls(model, [pipeline.installer])) {
    const group = groups.find(([first]) => blockOf(first) === blockOf(call) && receiverOf(first) === receiverOf(call));
    if (group) group.push(call);
    else groups.push([call]);
  }
  const pipesOf = (call: MethodCall): Pipe[] => {
    const { items, open } = evaluateList(model.linker.pureRun(), call.arguments, { variables: new Map(), self: UNKNOWN, live: false });
    return [...items, ...(open ? [UNKNOWN] : [])].map((item) => pipeOf(model, pipeline, force(item), call));
  };
  return groups.map((calls) => ({
    node: calls[0],
    pipes: calls.flatMap(pipesOf),
    application: constantNamed(unwrap(calls[0].expression.expression))?.initializer,
  }));
}

function providedValue({ linker }: Model, { provider }: Pipeline, literal: Node): Forced {
  const object = linker.valueOf(literal);
  if (object.kind !== "object") return UNKNOWN;
  const [value, cls, factory] = [provider.value, provider.class, provider.factory].map((key) => force(propertyOf(object, key)));
  if (factory.kind !== "function") return isUndefined(value) ? cls : value;
  const injected = [...factory.node.parameters].map(() => UNKNOWN);
  return force(callValue(linker.pureRun(), factory, undefined, injected, literal));
}

function installedByProviders(model: Model, pipeline: Pipeline): Installation[] {
  const { index } = model.project;
  return [...index.aliasesOf(pipeline.provider.token)]
    .filter((alias) => alias !== pipeline.provider.key)
    .flatMap((alias) => index.mentions(alias))
    .map((mention) => (ts.isPropertyAccessExpression(mention.parent) ? mention.parent : mention).parent)
    .filter((entry) => ts.isPropertyAssignment(entry) && nameOf(entry) === pipeline.provider.key)
    .map(({ parent: node }) => ({ node, pipes: [pipeOf(model, pipeline, providedValue(model, pipeline, node), node)] }));
}

function topLevelName(node: Node): string | undefined {
  let at = node;
  while (!ts.isSourceFile(at.parent) && !(ts.isVariableDeclaration(at) && ts.isSourceFile(at.parent.parent.parent))) at = at.parent;
  return nameOf(at);
}

/** The files whose code leads to a node. A file that only imports the node's file, as through an index, does not. */
function filesUsing(model: Model, start: Node): Set<string> {
  const files = new Set<string>();
  const followed = new Set<string>();
  const pending = [start];
  for (const node of pending) {
    const [file, name] = [fileContaining(node), topLevelName(node)];
    if (isTestFile(model, file)) continue;
    files.add(file);
    if (name === undefined || followed.has(`${file}\0${name}`)) continue;
    followed.add(`${file}\0${name}`);
    for (const mention of model.project.index.mentions(name, { seeing: file }))
      if (ts.isIdentifier(mention) && !ts.isExportSpecifier(mention.parent))
        pending.push(ts.isImportSpecifier(mention.parent) ? mention.parent.parent.parent.parent : mention);
  }
  return files;
}

/** Whether an expression names a declaration of its own file, through other declarations of that file. */
function leadsTo(expression: Node, target: Node): boolean {
  const reached = new Set([expression]);
  for (const node of reached)
    for (const name of nodesOfKind<ts.Identifier>(node, SyntaxKind.Identifier)) for (const one of lookUp(name.text, name)) reached.add(one);
  return reached.has(target);
}

const usersOf = memoize((_model: Model) => new Map<Node, Set<string>>());

function appliesTo(cls: ClassInfo, { node, application }: Installation): boolean {
  const { model } = cls;
  if (application && fileContaining(node) === cls.file) return leadsTo(application, cls.node);
  const importers = model.project.imports.dependentsOf(cls.file);
  return [...cached(usersOf(model), node, () => filesUsing(model, node))].some((file) => importers.has(file));
}

/** A project that starts none is a library, and whoever uses it may install any pipe. */
const startsApplication = (model: Model, { starter }: Pipeline): boolean =>
  model.project.index.mentions(starter).some((mention) => !isTestFile(model, fileContaining(mention)));

const installations = memoize((_model: Model) => new Map<Pipeline, Record<"provided" | "called", Installation[]>>());

const ofClass = memoize((_cls: ClassInfo) => new Map<Pipeline, Pipe[][]>());

/** The pipes of each application that a class with handlers may be part of. */
export const globalPipesOf = (cls: ClassInfo, pipeline: Pipeline): Pipe[][] =>
  cached(ofClass(cls), pipeline, () => findGlobalPipes(cls, pipeline));

function findGlobalPipes(cls: ClassInfo, pipeline: Pipeline): Pipe[][] {
  const { model } = cls;
  const { provided, called } = cached(installations(model), pipeline, () => ({
    provided: installedByProviders(model, pipeline),
    called: installedByCalls(model, pipeline),
  }));
  const providers = provided.filter((one) => appliesTo(cls, one));
  const setups = called.filter((one) => appliesTo(cls, one)).map(({ pipes }) => pipes);
  if (providers.length + setups.length === 0 && !startsApplication(model, pipeline)) return [["opaque"]];
  // Modules of different applications cannot be told from several modules of one, so each stands alone.
  const modules = new Map<string, Pipe[]>();
  for (const { node, pipes } of providers) cached(modules, fileContaining(node), () => []).push(...pipes);
  const first = modules.size > 0 ? [...modules.values()] : [[]];
  return first.flatMap((pipes) => (setups.length > 0 ? setups : [[]]).map((later) => [...pipes, ...later]));
}
