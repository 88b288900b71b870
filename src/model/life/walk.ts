// The life of an instance: one walk forward from where it is made or loaded, through aliases and helpers.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { inheritedMethod } from "../../evaluate/prototypes.js";
import { textOf, UNKNOWN } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { isGlobalMember, isWritten, lookUp, referencesTo } from "../../program/scope.js";
import {
  accessedKey,
  type AccessNode,
  argumentsOf,
  bodyOf,
  type CallNode,
  enclosing,
  type FunctionNode,
  hasModifier,
  isAccess,
  isAssignmentOperator,
  isCall,
  isFunction,
  keyText,
  parametersOf,
  thisOwner,
  unwrap,
  wrapped,
} from "../../program/syntax.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { LIMITS } from "../../workspace/limits.js";
import { gathered } from "../../workspace/lists.js";
import { cached, memoize } from "../../workspace/memo.js";
import { type ClassLike, declaredClass } from "../library/defined-classes.js";
import { isLibraryMethod, isMethodCall, type MethodCall } from "../library/exports.js";
import type { Model } from "../model.js";
import { givenKeys, hasSpreadUpTo } from "../uses/given-keys.js";
import { originOf } from "../uses/receivers.js";
import { withClosedClasses } from "../uses/transfer-objects.js";
import { functionCalled } from "./callees.js";
import { effectsOfWrite, isHarmlessGlobal, isWriter } from "./effects.js";
import { isSaved, type LifeEvent } from "./events.js";
import { lastAssignment, usesOfPath } from "./holders.js";
import { excludeEachOther } from "./order.js";

const MOST_CALLS = 6;

/** Where the walk is: the function that holds the instance, and the calls that led into it. */
interface Place {
  scope: Node | undefined;
  calls: readonly CallNode[];
  deferred: boolean;
}

type Untimed<Event = LifeEvent> = Event extends LifeEvent ? Omit<Event, "deferred"> : never;

const CHOICES = new Set([SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken]);
const ONLY_LOOKING = new Set([
  SyntaxKind.ExpressionStatement,
  SyntaxKind.IfStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.TypeOfExpression,
  SyntaxKind.TypeQuery,
  SyntaxKind.VoidExpression,
  SyntaxKind.TemplateSpan,
  SyntaxKind.ForInStatement,
]);

const isPlainAssignment = (node: Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.EqualsToken;

class Walk {
  readonly events: LifeEvent[] = [];
  private readonly model: Model;
  private readonly visited = new Set<Node>();
  /** The call that is going to store the instance along with all others that are queued. */
  private flush?: { call: MethodCall; place: Place };

  constructor(
    private readonly cls: ClassLike,
    private readonly library: LibraryTransform | undefined,
    /** It takes a method's name for proof that it is the library's, and enters no function that is given the instance. */
    private readonly isSketch = false,
  ) {
    this.model = cls.model;
  }

  /** Follows an expression whose value is the instance. */
  follow(expression: Node, place: Place): void {
    const node = wrapped(expression);
    const { parent } = node;
    if (ONLY_LOOKING.has(parent.kind)) return;
    if (ts.isAwaitExpression(parent)) return this.follow(parent, place);
    if (ts.isConditionalExpression(parent)) return parent.condition === node ? undefined : this.follow(parent, place);
    if (ts.isBinaryExpression(parent)) return this.throughOperator(parent, node, place);
    if (ts.isVariableDeclaration(parent)) return this.intoBinding(parent, node, place);
    if (isAccess(parent) && parent.expression === node) return this.throughAccess(parent, place);
    if (ts.isSpreadAssignment(parent)) return this.note({ kind: "copy", node: parent }, place);
    if (isCall(parent)) return this.intoCall(parent, node, place);
    const { savers = [], queue } = this.library?.saving ?? {};
    if (ts.isArrayLiteralExpression(parent) && this.isLibraryCall(wrapped(parent).parent, [...savers, ...(queue?.adders ?? [])]))
      return this.follow(parent, place);
    const isReturned = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
    const caller = isReturned && enclosing(node, isFunction) === place.scope ? place.calls.at(-1) : undefined;
    if (!caller) return this.note({ kind: "lost", to: "elsewhere", node }, place);
    this.follow(caller, { ...place, scope: enclosing(caller, isFunction), calls: place.calls.slice(0, -1) });
  }

  /** A call adds the instance to the library's queue, which the next flush in the same function stores. */
  enqueue(call: Node, place: Place): void {
    const flushers = this.library?.saving?.queue?.flushers;
    const flush = nodesOfKind(place.scope ?? call.getSourceFile(), SyntaxKind.CallExpression)
      .filter((later) => later.end > call.end && enclosing(later, isFunction) === place.scope && !excludeEachOther(call, later))
      .find((later) => this.isLibraryCall(later, flushers));
    if (flush) this.flush ??= { call: flush, place };
    else this.note({ kind: "lost", to: "elsewhere", node: call }, place);
  }

  storeQueued(): void {
    const { flush } = this;
    this.flush = undefined;
    if (flush) this.note({ kind: "save", node: flush.call, method: flush.call.expression.name.text }, flush.place);
  }

  private note(event: Untimed, { scope, deferred, calls }: Place): void {
    const { flush } = this;
    const site = flush && (calls[flush.place.calls.length] ?? event.node);
    if (flush && site && enclosing(site, isFunction) === flush.place.scope && site.pos >= flush.call.end) this.storeQueued();
    this.events.push({ deferred: deferred || enclosing(event.node, isFunction) !== scope, ...event });
  }

  private throughOperator(operation: ts.BinaryExpression, operand: Node, place: Place): void {
    const { kind } = operation.operatorToken;
    const isRight = operation.right === operand;
    if (isAssignmentOperator(kind)) {
      const target = unwrap(operation.left);
      const [variable] = isRight && ts.isIdentifier(target) ? lookUp(target.text, target) : [];
      // Code elsewhere may use a variable of an outer function before this function goes on.
      if (!variable || enclosing(variable, isFunction) !== place.scope)
        return this.note({ kind: "lost", to: "elsewhere", node: operand }, place);
      this.intoBinding(variable, operand, place);
    } else if (!CHOICES.has(kind) && !(isRight && (kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.CommaToken))) return;
    this.follow(operation, place);
  }

  /** Follows a variable or parameter from the point where it gets the instance. */
  intoBinding(declaration: Node, from: Node, place: Place): void {
    const { name } = declaration as ts.VariableDeclaration;
    if (!ts.isIdentifier(name)) return this.intoPattern(name, place);
    if (this.visited.has(declaration)) return;
    this.visited.add(declaration);
    const effectiveAt = (reference: Node): number => (isWritten(reference) ? wrapped(reference).parent.end : reference.pos);
    const mayComeLater = (reference: Node): boolean =>
      enclosing(reference, isFunction) !== place.scope || (reference.pos >= from.end && !excludeEachOther(from, reference));
    const later = referencesTo(declaration)
      .filter(mayComeLater)
      .sort((a, b) => effectiveAt(a) - effectiveAt(b));
    for (const reference of later) {
      if (isWritten(reference)) return this.note({ kind: "lost", to: "elsewhere", node: reference }, place);
      this.follow(reference, place);
    }
    if (hasModifier(declaration.parent.parent, ts.ModifierFlags.Export)) this.note({ kind: "lost", to: "elsewhere", node: name }, place);
    this.visited.delete(declaration);
  }

  private intoPattern(pattern: ts.BindingPattern, place: Place): void {
    if (!ts.isObjectBindingPattern(pattern)) return this.note({ kind: "lost", to: "elsewhere", node: pattern }, place);
    for (const node of pattern.elements) {
      const key = keyText(node.propertyName ?? node.name);
      if (node.dotDotDotToken) this.note({ kind: "copy", node }, place);
      else if (key !== undefined) this.note({ kind: "read", key, node }, place);
    }
  }

  private throughAccess(access: AccessNode, place: Place): void {
    const key = accessedKey(access);
    const { parent } = wrapped(access);
    if (isWritten(access)) return this.write(key, access, place, isPlainAssignment(parent) ? parent.right : undefined);
    if (ts.isCallExpression(parent) && parent.expression === wrapped(access)) return this.callMethod(parent, key, place);
    if (key !== undefined && key === this.library?.saving?.valuesIn) return this.follow(access, place);
    if (key !== undefined) this.note({ kind: "read", key, node: access }, place);
  }

  private write(key: string | undefined, node: Node, place: Place, value?: Node): void {
    this.note({ kind: "write", key, node, value }, place);
    for (const { keys, anyKey, handedTo } of key === undefined ? [] : effectsOfWrite(this.cls, this.library, key))
      for (const other of anyKey || handedTo.length > 0 ? [undefined] : keys) this.note({ kind: "write", key: other, node }, place);
  }

  /** A call writes the keys of some objects, or the key that a string names. */
  private writeAll(call: CallNode, sources: readonly Node[], place: Place, method?: Untimed): void {
    for (const source of sources) {
      const key = textOf(this.model.linker.valueOf(source));
      const given = key === undefined && !ts.isSpreadElement(source) ? withClosedClasses(givenKeys(this.model, source)) : undefined;
      // A value may have more keys than an interface shows.
      const keys = given && !given.open && (!given.byType || given.instances) ? [...given.keys.keys()] : [key];
      for (const one of keys) this.write(one, call, place, given ? given.keys.get(one ?? "")?.expression : argumentsOf(call)[1]);
    }
    if (method) this.note(method, place);
    this.follow(call, place);
  }

  private callMethod(call: ts.CallExpression, method: string | undefined, place: Place): void {
    const { library } = this;
    const lose = (): void => this.note({ kind: "lost", to: "function", node: call }, place);
    if (method === undefined) return lose();
    const declared = declaredClass(this.cls);
    if (declared?.find(method, () => true)) {
      const own = inheritedMethod(this.model.linker, declared.value, method)?.node;
      return own ? this.intoMethod(own, call, place) : lose();
    }
    const stores = library?.calls.some(({ subject, names, updatesRow }) => updatesRow && subject === "instance" && names.includes(method));
    const called: Untimed = { kind: "method", node: call, method, stores: stores === true };
    if (library && isWriter(library, method)) return this.writeAll(call, argumentsOf(call).slice(0, 1), place, called);
    if (library?.saving?.savers.includes(method)) return this.note({ kind: "save", node: call, method }, place);
    if (library?.saving?.validators?.includes(method)) return this.note({ kind: "check", node: call, method }, place);
    if (library?.saving?.readers?.includes(method)) return this.note(called, place);
    if (!(method in Object.prototype)) lose();
  }

  private intoMethod(method: FunctionNode, call: CallNode, place: Place): void {
    const inside = this.enter(method, call, place);
    if (!inside) return;
    for (const self of nodesOfKind(method, SyntaxKind.ThisKeyword, SyntaxKind.SuperKeyword).filter((node) => thisOwner(node) === method)) {
      if (self.kind === SyntaxKind.ThisKeyword) this.follow(self, inside);
      else this.note({ kind: "lost", to: "function", node: self }, inside);
    }
  }

  private intoCall(call: CallNode, argument: Node, place: Place): void {
    const args = argumentsOf(call);
    const position = args.indexOf(argument);
    const isWorthResolving = !this.isSketch || isGlobalMember(call.expression, "Object", "assign");
    const callee = isWorthResolving ? this.model.linker.valueOf(call.expression) : UNKNOWN;
    if (callee.kind === "global" && callee.path === "Object.assign")
      return position === 0 ? this.writeAll(call, args.slice(1), place) : this.note({ kind: "copy", node: call }, place);
    if (callee.kind === "global" && callee.path.startsWith("Promise."))
      return this.note({ kind: "lost", to: "elsewhere", node: call }, place);
    if (isHarmlessGlobal(callee)) return;
    if (this.isLibraryCall(call, this.library?.saving?.savers))
      return this.note({ kind: "save", node: call, method: call.expression.name.text }, place);
    if (this.isLibraryCall(call, this.library?.saving?.queue?.adders)) return this.enqueue(call, place);
    const filling = this.library?.calls.filter(({ fillsInstance, values = 0 }) => fillsInstance && values === position + 1);
    if (
      this.isLibraryCall(
        call,
        filling?.flatMap(({ names }) => names),
      )
    )
      return this.writeAll(call, args.slice(position + 1), place);
    this.intoFunction(call, position, place);
  }

  private intoFunction(call: CallNode, position: number, place: Place): void {
    const fn = this.isSketch || hasSpreadUpTo(call, position) ? undefined : functionCalled(this.model, call);
    const parameter = fn && bodyOf(fn) ? parametersOf(fn)[position] : undefined;
    if (!fn || !parameter || parameter.dotDotDotToken) return this.note({ kind: "lost", to: "function", node: call }, place);
    const inside = this.enter(fn, call, place);
    if (inside) this.intoBinding(parameter, parameter, inside);
  }

  private enter(fn: FunctionNode, call: CallNode, place: Place): Place | undefined {
    if (place.calls.length >= MOST_CALLS || this.events.length > LIMITS.evaluationSteps)
      return void this.note({ kind: "lost", to: "function", node: call }, place);
    return { scope: fn, calls: [...place.calls, call], deferred: place.deferred || enclosing(call, isFunction) !== place.scope };
  }

  private isLibraryCall(call: Node, names: readonly string[] | undefined): call is MethodCall {
    return this.isSketch
      ? isMethodCall(call) && names?.includes(call.expression.name.text) === true
      : isLibraryMethod(this.model, call, names);
  }
}

const known = memoize((_origin: Node) => new WeakMap<ClassLike, LifeEvent[]>());

/** What may happen to the instance that an expression gives, in order. `library` is the one that stores it. */
export function lifeOf(cls: ClassLike, origin: Node, library?: LibraryTransform): LifeEvent[] {
  return cached(known(origin), cls, () => {
    const walk = new Walk(cls, library);
    const start: Place = { scope: enclosing(origin, isFunction), calls: [], deferred: false };
    const queueing = library?.calls.filter(({ queues }) => queues).flatMap(({ names }) => names);
    if (isLibraryMethod(cls.model, origin, queueing)) walk.enqueue(origin, start);
    walk.follow(origin, start);
    walk.storeQueued();
    return walk.events;
  });
}

/**
 * The keys that an instance has been given by the time that it may first be saved; nothing if that is never in sight.
 * It spares the compiler, so it serves to rule a fault out before the whole life is worked out.
 */
export function keysWrittenEarly(cls: ClassLike, origin: Node, library: LibraryTransform): Set<string> | undefined {
  if (library.saving?.queue) return new Set();
  const walk = new Walk(cls, library, true);
  walk.follow(origin, { scope: enclosing(origin, isFunction), calls: [], deferred: false });
  const end = walk.events.findIndex((event) => isSaved(event) || event.kind === "lost");
  const last = walk.events[end];
  if (!last || (last.kind === "lost" && last.to === "elsewhere")) return undefined;
  return new Set(gathered(walk.events.slice(0, end), (event) => (event.kind === "write" ? event.key : undefined)));
}

/** The life of the instance in a variable, a parameter, `this` or a path of properties, from where it got there. */
export function lifeOfHolder(cls: ClassLike, use: Node, library: LibraryTransform): LifeEvent[] {
  const walk = new Walk(cls, library);
  const origin = originOf(use);
  const holder = ts.isIdentifier(origin) || origin.kind === SyntaxKind.ThisKeyword ? origin : unwrap(use);
  const [declaration] = ts.isIdentifier(holder) ? lookUp(holder.text, holder) : [];
  if (declaration) {
    const from = lastAssignment(declaration, holder);
    walk.intoBinding(declaration, from, { scope: enclosing(from, isFunction), calls: [], deferred: false });
  } else if (isAccess(holder) || holder.kind === SyntaxKind.ThisKeyword) {
    const { scope, uses } = usesOfPath(holder);
    for (const other of uses) walk.follow(other, { scope: isFunction(scope) ? scope : undefined, calls: [], deferred: false });
  }
  return walk.events;
}
