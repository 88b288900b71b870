// A plain object that is stored in place of an instance, so that the instance's own hooks do not run.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import type { ClassInfo } from "../../model/class-info.js";
import { libraryShapeOf } from "../../model/library/shape.js";
import { type HookEffects, instanceHooks } from "../../model/life/hooks.js";
import { causeAt } from "../../model/places.js";
import { fieldNamed } from "../../model/shape.js";
import type { Objection } from "../../model/types.js";
import { accessesIn } from "../../model/uses/field-uses.js";
import type { Given, GivenKey } from "../../model/uses/given-keys.js";
import { originOf } from "../../model/uses/receivers.js";
import { isKeyOfClass, isUntouched } from "../../model/uses/transfer-objects.js";
import { isWritten } from "../../program/scope.js";
import { accessedKey, type AccessNode, enclosing, isAccess, isFunction, locate, nameOf } from "../../program/syntax.js";
import type { LibraryTransform } from "../../transforms/transform.js";

const writesOfKeyNear = (access: AccessNode): Node[] =>
  accessesIn(enclosing(access, isFunction) ?? access.getSourceFile(), accessedKey(access) ?? "").filter(isWritten);

/** A value that comes out of a call may already be what the hook would make of it. */
function isRaw(cls: ClassInfo, key: GivenKey): boolean {
  const { expression, replacement } = key;
  if (replacement) return isRaw(cls, replacement);
  if (!expression) return key.symbol !== undefined && !isKeyOfClass(cls, key) && isUntouched(key.node);
  const origin = originOf(expression);
  if (isAccess(origin))
    return writesOfKeyNear(origin).length === 0 && !cls.model.classOfType(cls.model.types.at(origin.expression))?.inherits(cls);
  return isUntouched(origin) || ts.isStringLiteral(origin);
}

/** The first key that would be stored otherwise, had the hook run. */
function spoiledKey(cls: ClassInfo, hook: HookEffects, given: Given, inserts: boolean): string | undefined {
  const reworked = [...hook.reworks].find((name) => given.keys.has(name) && isRaw(cls, given.keys.get(name)!));
  const hasItsInput = [...hook.reads].every((name) => given.keys.has(name) || hook.keys.has(name));
  if (reworked !== undefined || !inserts || given.open || !hasItsInput) return reworked;
  return [...hook.keys].find((name) => !given.keys.has(name) && !hook.reworks.has(name));
}

export function skippedHook(
  cls: ClassInfo,
  library: LibraryTransform,
  values: Node,
  given: Given,
  inserts: boolean,
): Objection | undefined {
  const shape = libraryShapeOf(cls, library);
  for (const hook of instanceHooks(cls, library, inserts ? "insert" : "update")) {
    const key = spoiledKey(cls, hook, given, inserts);
    if (key === undefined || !fieldNamed(shape, key) || hook.code.kind !== "function") continue;
    const outcome = given.keys.has(key) ? "is stored as it is given" : "is not set";
    return {
      location: locate(values),
      message: `This is no instance of '${cls.name}', so its hook '${nameOf(hook.code.node)}' does not run and '${key}' ${outcome}.`,
      help: inserts ? "Make an instance from the values first, and save that." : "Load the instance, change it and save it.",
      cause: causeAt(hook.code.node, `the hook sets '${key}'`),
      likely: true,
    };
  }
  return undefined;
}
