// A write to a declared property that is none of the library's fields, before a save that cannot store it.
import * as ts from "typescript/ast";
import { declaredClass } from "../../model/library/defined-classes.js";
import { hasForeignDecorator } from "../../model/library/member-facts.js";
import { schemaChangesOf } from "../../model/library/schema-object.js";
import { libraryShapeOf } from "../../model/library/shape.js";
import { livesAround, storedInstance } from "../../model/life/around.js";
import { mayLeadTo } from "../../model/life/order.js";
import type { Model } from "../../model/model.js";
import { causeAt } from "../../model/places.js";
import { fieldNamed } from "../../model/shape.js";
import type { Objection } from "../../model/types.js";
import type { FileIndex } from "../../program/index/file-index.js";
import { isWritten } from "../../program/scope.js";
import { accessedKey, type AccessNode, enclosing, isClass, locate, thisOwner, unwrap } from "../../program/syntax.js";

/** A hook reads it from `this`, so it only carries a value there. */
function isReadByHook({ project }: Model, key: string): boolean {
  const isInPlainFunction = (self: ts.Node): boolean =>
    self.kind === ts.SyntaxKind.ThisKeyword && !isClass(thisOwner(self)?.parent ?? self);
  const isInDecorator = (access: AccessNode): boolean => enclosing(access, ts.isDecorator) !== undefined;
  return project.index
    .accesses(key)
    .some((access) => !isWritten(access) && (isInPlainFunction(unwrap(access.expression)) || isInDecorator(access)));
}

function unstoredWrite(model: Model, write: AccessNode): Objection[] {
  const key = accessedKey(write) ?? "";
  const instance = storedInstance(model, write.expression);
  const advice = instance?.library.saving?.changes?.dropsUnlisted;
  const cls = declaredClass(instance?.owner);
  const member = cls?.find(key);
  if (!instance || !advice || !cls || !member || member.owner.ambient || hasForeignDecorator(member)) return [];
  const { library } = instance;
  const { open, names } = schemaChangesOf(cls, library);
  if (open || names.has(key) || library.keys.extra?.includes(key) || fieldNamed(libraryShapeOf(cls, library), key)) return [];
  const save = livesAround(instance, write.expression)
    .flatMap(({ events }) => events)
    .find(
      (event) =>
        (event.kind === "save" || (event.kind === "method" && advice.alsoFrom.includes(event.method))) && mayLeadTo(write, event.node),
    );
  if (!save || isReadByHook(model, key)) return [];
  const message = `This write to '${key}' is not saved: it is declared in '${member.owner.name}', but is no field to ${library.name}.`;
  return [{ location: locate(write), message, help: advice.help, cause: causeAt(member.node, "it has no decorator"), likely: true }];
}

export function unlistedWrites(model: Model, index: FileIndex): Objection[] {
  const writes = index.writes((key) => key !== "").filter((write) => ts.isBinaryExpression(write.parent));
  model.types.prefetch(writes.map(({ expression }) => unwrap(expression)));
  return writes.flatMap((write) => unstoredWrite(model, write));
}
