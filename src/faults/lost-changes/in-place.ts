// A value that is changed in place, behind the accessor by which a library learns of changes.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { textOf } from "../../evaluate/values.js";
import { classMeantBy } from "../../model/library/class-references.js";
import { isMethodCall, type MethodCall, methodCalls } from "../../model/library/exports.js";
import { outlineOf } from "../../model/library/shape.js";
import { type Instance, type Life, livesAround, storedInstance } from "../../model/life/around.js";
import { isNarrowed } from "../../model/life/birth.js";
import { type LifeEvent, storesRow } from "../../model/life/events.js";
import { isSamePath } from "../../model/life/holders.js";
import { mayLeadTo } from "../../model/life/order.js";
import type { Model } from "../../model/model.js";
import { causeAt } from "../../model/places.js";
import { fieldNamed } from "../../model/shape.js";
import type { Objection } from "../../model/types.js";
import { aliasedBy, type InPlaceChange, inPlaceChangesIn, type PropertyRead, propertyReadBy } from "../../model/uses/in-place-changes.js";
import type { FileIndex } from "../../program/index/file-index.js";
import { identifiersNamed } from "../../program/node-scan.js";
import { contains, decoratorsOf, enclosing, isCall, isFunction, locate, unwrap, wrapped } from "../../program/syntax.js";
import { holds } from "../../transforms/facts.js";
import type { Tracking } from "../../transforms/record/changes.js";
import { word } from "../../transforms/record/refusals.js";

const MOST_STEPS = 8;
const FILLS_IF_EMPTY = new Set([SyntaxKind.QuestionQuestionEqualsToken, SyntaxKind.BarBarEqualsToken]);

/** What an expression is a shallow copy of, and nothing more. */
function copiedBy(node: Node): Node | undefined {
  const [only, ...others] = ts.isArrayLiteralExpression(node) ? node.elements : ts.isObjectLiteralExpression(node) ? node.properties : [];
  return only && others.length === 0 && (ts.isSpreadElement(only) || ts.isSpreadAssignment(only)) ? only.expression : undefined;
}

class Change {
  private readonly model: Model;

  constructor(
    private readonly instance: Instance,
    private readonly tracking: Tracking,
    private readonly read: PropertyRead,
    private readonly node: Node,
  ) {
    this.model = instance.owner.model;
  }

  /** The save that is meant to store the change, and does not. */
  saveThatMisses({ events, startsNew }: Life): Node | undefined {
    const readAt = events.findIndex(({ node }) => node === this.read.node);
    const saveAt = events.findIndex((event, index) => index > readAt && this.storesKey(event, events) && mayLeadTo(this.node, event.node));
    const earlier = events.findLastIndex(
      (event, index) => index < saveAt && storesRow(event) && (index < readAt || !mayLeadTo(this.node, event.node)),
    );
    if (readAt < 0 || saveAt < 0 || (startsNew && earlier < 0)) return undefined;
    const save = events[saveAt].node as ts.CallExpression;
    const isInSight = events.slice(readAt, saveAt).every(({ kind }) => kind !== "lost");
    const isNoticed = events.some((event, index) => (event.deferred || (index > earlier && index < saveAt)) && this.reveals(event));
    const isMarkedLater = events.slice(saveAt).some((event) => this.isMark(event));
    const { library } = this.instance;
    return isInSight && !isNoticed && !isMarkedLater && !isNarrowed(this.model, library, save) ? save : undefined;
  }

  /** Its function also hands the value to a method of the class, which writes whatever it is given. */
  isStoredOtherwise(): boolean {
    const root = enclosing(this.node, isFunction) ?? this.node.getSourceFile();
    return identifiersNamed(root, this.read.key).some(({ parent, end }) => {
      const call = end > this.node.end && ts.isObjectLiteralExpression(parent.parent) ? enclosing(parent, isCall) : undefined;
      return call !== undefined && isMethodCall(call) && classMeantBy(this.model, call.expression.expression) !== undefined;
    });
  }

  /** A hook may mark the field for every save. */
  isMarkedByHook(): boolean {
    const mayBeHook = (fn: Node | undefined): boolean =>
      fn !== undefined &&
      (decoratorsOf(fn).length > 0 || isCall(fn.parent) || ts.isObjectLiteralExpression(fn.parent) || ts.isPropertyAssignment(fn.parent));
    const savers = this.instance.library.saving?.savers ?? [];
    return methodCalls(this.model, [this.tracking.marker]).some((call) => {
      const fn = enclosing(call, isFunction);
      return this.marksKey(call) && mayBeHook(fn) && savers.every((name) => identifiersNamed(fn!, name).length === 0);
    });
  }

  /** A method that takes values and saves them stores only the keys that it is given. */
  private storesKey(event: LifeEvent, events: readonly LifeEvent[]): boolean {
    if (event.kind === "save" || !storesRow(event)) return event.kind === "save";
    return events.some((other) => other.kind === "write" && other.node === event.node && other.key === this.read.key);
  }

  private marksKey({ arguments: [key, flag] }: MethodCall): boolean {
    return flag !== undefined && (textOf(this.model.linker.valueOf(key)) ?? this.read.key) === this.read.key;
  }

  private isMark(event: LifeEvent): boolean {
    return event.kind === "method" && event.method === this.tracking.marker && this.marksKey(event.node as MethodCall);
  }

  /** Whether an event may make the library see the field as changed. */
  private reveals(event: LifeEvent): boolean {
    if (event.kind !== "write") return this.isMark(event);
    if (event.key !== this.read.key) return event.key?.startsWith(`${this.read.key}.`) ?? true;
    if (this.onlyFillsEmpty(event.node)) return false;
    return !this.tracking.comparesByValue || !event.value || !this.isSameValue(event.value);
  }

  /** `x.list ??= []`, or `x.list = []` under `if (!x.list)`. */
  private onlyFillsEmpty(target: Node): boolean {
    const { parent } = wrapped(target);
    if (ts.isBinaryExpression(parent) && FILLS_IF_EMPTY.has(parent.operatorToken.kind)) return true;
    const guard = enclosing(target, ts.isIfStatement);
    const test = guard && contains(guard.thenStatement, target) && !contains(guard, this.node) ? unwrap(guard.expression) : undefined;
    const isNegation = test && ts.isPrefixUnaryExpression(test) && test.operator === SyntaxKind.ExclamationToken;
    return isNegation === true && this.isSameValue(test.operand);
  }

  /** The field's own value, or a copy of it that is made after the change. */
  private isSameValue(expression: Node, steps = 0): boolean {
    const node = unwrap(expression);
    const read = propertyReadBy(node, this.tracking.getters);
    if (read) return read.key === this.read.key && isSamePath(read.receiver, this.read.receiver);
    const source = aliasedBy(node) ?? (node.pos > this.node.pos ? copiedBy(node) : undefined);
    return source !== undefined && steps < MOST_STEPS && this.isSameValue(source, steps + 1);
  }
}

function lostChange(model: Model, { node, reads }: InPlaceChange): { objection: Objection; save: Node; key: string } | undefined {
  for (const read of reads) {
    const instance = storedInstance(model, read.receiver);
    const tracking = instance?.library.saving?.changes?.tracking;
    const field = instance && tracking && fieldNamed(outlineOf(instance.owner, instance.library), read.key);
    if (!instance || !tracking || !field || !holds(field.facts, tracking)) continue;
    const change = new Change(instance, tracking, read, node);
    const save = livesAround(instance, read.receiver)
      .map((life) => change.saveThatMisses(life))
      .find(Boolean);
    if (!save || change.isStoredOtherwise() || change.isMarkedByHook()) return undefined;
    const message = `This change to '{name}' is not saved: it is made in place, where ${instance.library.name} does not see it.`;
    const wording = word({ message, help: tracking.help, likely: true }, read.key, instance.owner.name);
    return { objection: { ...wording, location: locate(node), cause: causeAt(save, "this finds nothing to store") }, save, key: read.key };
  }
  return undefined;
}

export function changesInPlace(model: Model, index: FileIndex, trackings: readonly Tracking[]): Objection[] {
  const changes = inPlaceChangesIn(
    model.project,
    index,
    trackings.flatMap(({ getters }) => getters),
  );
  model.types.prefetch(changes.flatMap(({ reads }) => reads.map(({ receiver }) => unwrap(receiver))));
  const lost = changes.flatMap((change) => lostChange(model, change) ?? []);
  // Several changes to one value are mended by one line.
  return lost.filter((one) => one === lost.find(({ save, key }) => save === one.save && key === one.key)).map(({ objection }) => objection);
}
