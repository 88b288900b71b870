import type { Node } from "typescript/ast";
import { isInstalled } from "../program/installed/origins.js";
import { callFunction } from "./calls.js";
import { callHelper } from "./helpers.js";
import type { Run } from "./run.js";
import { type Forced, UNDEFINED, type Value } from "./values.js";

/** Follows a call into a package, if its effect is known or it is handed the instance. */
export function callIntoPackage(run: Run, callee: Forced, receiver: Value | undefined, args: Value[], node: Node): Value | undefined {
  if (callee.kind !== "named" && callee.kind !== "call") return undefined;
  const { implementations } = run.linker;
  const helper = callee.kind === "named" ? implementations.helperOf(callee) : undefined;
  if (helper) return callHelper(run, helper, args, node);
  const isConstructing = run.observer?.construct !== undefined && !implementations.isPaused;
  const isReached = isInstalled(node) || (isConstructing && [receiver, ...args].some((value) => value?.kind === "tracked"));
  const code = isReached ? implementations.of(callee) : undefined;
  return code?.kind === "function" ? callFunction(run, code, receiver ?? UNDEFINED, args, node) : undefined;
}
