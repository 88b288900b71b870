// Finds out what a decorator does by following its code with a stand-in for its target.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { callValue } from "../evaluate/calls.js";
import type { Linker } from "../evaluate/linker.js";
import { holdsTracked, propertyOf } from "../evaluate/objects.js";
import { Guard, Run } from "../evaluate/run.js";
import {
  type CallValue,
  chainedArguments,
  type ClassValue,
  force,
  type Forced,
  isUndefined,
  primitive,
  rootOf,
  textOf,
  type Tracked,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../evaluate/values.js";
import { nodesOfKind } from "../program/node-scan.js";
import { isWritten, referencesTo } from "../program/scope.js";
import { accessedKey, enclosing, isAccess, isCall, isFunction, unwrap } from "../program/syntax.js";

/** A function that is not followed, such as a library's decorator, is applied to the target. */
export interface Application {
  /** The function at the start of the chain: `Column` in `Column(options)(target, key)`. */
  root: Forced;
  /** What it is given besides the target. */
  args: Value[];
  /** The decorator or call in the class's own source. */
  site: Node;
  /** It happens only under a condition that cannot be decided. */
  uncertain?: boolean;
}

export interface Decoration {
  applications: Application[];
  /** Where an accessor is defined on the prototype, by property name. */
  accessors: ReadonlyMap<string, Node>;
  /** Some of the decorator's code is followed, and it may give the member a value. */
  runsCode: boolean;
  /** A decorator returns the accessor, and leaves it to the compiler to define it. */
  returnsAccessor?: boolean;
}

const isAccessorDescriptor = (descriptor: Forced): boolean =>
  descriptor.kind === "object" &&
  ["get", "set"].some((name) => descriptor.entries.some(({ key, value }) => textOf(key) === name && !isUndefined(value)));

function applicationOf(call: CallValue, site: Node, uncertain: boolean): Application {
  const trailing = call.args.slice(1).filter((argument) => force(argument).kind === "object");
  return { root: rootOf(call), args: [...chainedArguments(call.callee), ...trailing], site, uncertain };
}

type IsCombiner = (callee: Forced) => boolean;

/** The uses of the lists that a function declares. */
function listUsesIn(fn: Node | undefined): Node[] {
  return (fn ? nodesOfKind<ts.VariableDeclaration>(fn, SyntaxKind.VariableDeclaration) : [])
    .filter(({ initializer, name }) => initializer && ts.isIdentifier(name) && ts.isArrayLiteralExpression(unwrap(initializer)))
    .flatMap(referencesTo);
}

const isChange = ({ parent }: Node): boolean => isAccess(parent) && ["push", "unshift", "splice"].includes(accessedKey(parent) ?? "");

/** A change to a list is followed only in the factory's own body. After any other, the list may hold more decorators than it shows. */
function growsList(node: Node): boolean {
  const factory = enclosing(node, isFunction);
  const isHandedOver = ({ parent }: Node): boolean => isCall(parent) && ts.isExpressionStatement(parent.parent);
  const isOverwritten = ({ parent }: Node): boolean => isAccess(parent) && isWritten(parent);
  return listUsesIn(factory).some(
    (use) => isHandedOver(use) || isOverwritten(use) || (isChange(use) && enclosing(use, isFunction) !== factory),
  );
}

/** The decorators that one stands for. */
function partsOf(decorator: Forced, isCombiner: IsCombiner): Forced[] {
  if (decorator.kind === "function") return growsList(decorator.node) ? [decorator, UNKNOWN] : [decorator];
  if (decorator.kind !== "call" || !isCombiner(decorator.callee)) return [decorator];
  const parts = decorator.args.flatMap((part) => partsOf(force(part), isCombiner));
  return growsList(decorator.node) ? [...parts, UNKNOWN] : parts;
}

const ignore = (): void => undefined;

/** The prototype of a class whose decorators run no code that is followed. */
const UNTOUCHED: NonNullable<ClassValue["undecorated"]> = {
  prototype: { kind: "tracked", read: () => UNKNOWN, keys: () => [UNKNOWN], write: ignore, remove: ignore, lock: ignore, define: ignore },
};

class Recorder {
  private readonly accessors = new Map<string, Node>();
  readonly decoration: Decoration = { applications: [], accessors: this.accessors, runsCode: false };
  readonly run: Run;
  readonly prototype: Tracked;
  site!: Node;

  constructor(linker: Linker, isCombiner: IsCombiner = () => false) {
    this.run = new Run(linker, {
      opaqueCall: (call) => {
        if (!call.args[0] || !isTarget(call.args[0])) return;
        for (const callee of partsOf(call.callee, isCombiner)) {
          if (callee.kind === "function") callValue(this.run, callee, undefined, call.args, call.node);
          else this.decoration.applications.push(applicationOf({ ...call, callee }, this.site, this.run.guard > Guard.none));
        }
      },
    });
    this.prototype = { ...UNTOUCHED.prototype, define: (key, descriptor, node) => this.noteAccessor(textOf(key), descriptor, node) };
  }

  noteAccessor(name: string | undefined, descriptor: Forced, node: Node): void {
    if (name !== undefined && isAccessorDescriptor(descriptor) && this.run.guard < Guard.deferred) this.accessors.set(name, node);
  }
}

const isTarget = (value: Value): boolean => value.kind !== "function" && value.kind !== "object" && holdsTracked(value);

export interface AppliedDecorator {
  decorator: Forced;
  site: Node;
}

/** A combined decorator in place of each of its parts. */
export function expanded(decorators: readonly AppliedDecorator[], isCombiner: IsCombiner): AppliedDecorator[] {
  const parts: AppliedDecorator[] = [];
  for (const { decorator, site } of decorators) for (const part of partsOf(decorator, isCombiner)) parts.push({ decorator: part, site });
  return parts;
}

export const NO_ACCESSORS: Decoration["accessors"] = new Map();

const directApplication = ({ decorator, site }: AppliedDecorator): Application => ({
  root: rootOf(decorator),
  args: chainedArguments(decorator),
  site,
});

const areAllOpaque = (decorators: readonly AppliedDecorator[]): boolean =>
  decorators.every(({ decorator }) => decorator.kind !== "function");

/** `written` are in the order in which they run: the one nearest to the member first. */
export function decorateMember(linker: Linker, name: string, written: readonly AppliedDecorator[], isCombiner: IsCombiner): Decoration {
  const decorators = expanded(written, isCombiner);
  if (areAllOpaque(decorators)) return { applications: decorators.map(directApplication), accessors: NO_ACCESSORS, runsCode: false };
  const recorder = new Recorder(linker, isCombiner);
  const { decoration, run, prototype } = recorder;
  for (const { decorator, site } of decorators) {
    if (decorator.kind !== "function") {
      decoration.applications.push(directApplication({ decorator, site }));
      continue;
    }
    recorder.site = site;
    decoration.runsCode = true;
    const returned = force(callValue(run, decorator, undefined, [prototype, primitive(name), UNDEFINED], site));
    // The compiler's helper defines a descriptor that an experimental decorator returns. A standard one returns `init`.
    if (returned.kind === "object" && isUndefined(propertyOf(returned, "init"))) {
      recorder.noteAccessor(name, returned, returned.node ?? site);
      decoration.returnsAccessor ||= isAccessorDescriptor(returned);
    }
  }
  return decoration;
}

export interface ClassDecoration extends Decoration {
  /** What `new` runs: the class itself, or what a decorator put in its place. */
  outermost: Forced;
}

/** V8 is slow to add a key to a spread copy, and this is done for every decorated class. */
const asReceived = (cls: ClassValue, undecorated: ClassValue["undecorated"]): ClassValue => Object.assign({}, cls, { undecorated });

export function decorateClass(linker: Linker, cls: ClassValue, decorators: readonly AppliedDecorator[]): ClassDecoration {
  if (areAllOpaque(decorators))
    return {
      applications: decorators.map(directApplication),
      accessors: NO_ACCESSORS,
      runsCode: false,
      outermost: asReceived(cls, UNTOUCHED),
    };
  const recorder = new Recorder(linker);
  const { decoration, run, prototype } = recorder;
  let current: Forced = asReceived(cls, { prototype });
  for (const { decorator, site } of decorators) {
    if (decorator.kind !== "function") {
      decoration.applications.push(directApplication({ decorator, site }));
      continue;
    }
    recorder.site = site;
    decoration.runsCode = true;
    const returned: Forced = force(callValue(run, decorator, undefined, [current, UNKNOWN], site));
    if (returned.kind === "class") current = { ...returned, undecorated: returned.undecorated ?? { prototype } };
    else if (returned.kind === "function" || isProxy(returned)) current = returned;
  }
  return { outermost: current, ...decoration };
}

export function isProxy(value: Forced): value is CallValue {
  return value.kind === "call" && value.isNew === true && value.callee.kind === "global" && value.callee.path === "Proxy";
}
