import { Guard } from "../../evaluate/run.js";
import { locate, locateName } from "../../program/syntax.js";
import type { TimelineStep } from "../types.js";
import { type Copy, isBare, isStore, type Step } from "./steps.js";

function describeCopy({ loop, shape }: Copy): string {
  if (shape) return `${shape.transform.name} stores the passed values`;
  const source = loop?.source.kind === "argument" ? [`argument ${loop.source.index + 1}`, ...loop.source.path].join(".") : "the argument";
  return `copy ${loop?.selective || loop?.onlyExisting ? "some" : "the"} keys of ${source}`;
}

function descriptionOf(step: Step): string {
  switch (step.kind) {
    case "define":
    case "assign":
      return `${step.kind} '${step.key}'${isBare(step) ? " as undefined" : ""}`;
    case "copy":
      return describeCopy(step);
    case "read":
      return `read '${step.key}'${step.blank ? ", which has no value yet" : ""}`;
    case "delete":
      return step.key === undefined ? "delete a key that is not known" : `delete '${step.key}'`;
    case "lock":
      return step.how === "preventExtensions" ? "prevent new properties" : `${step.how} the instance`;
    case "observe":
      return `${step.library.name} converts the members that exist`;
    case "escape":
      return step.to === "base" ? "run a base constructor that cannot be read" : "run code that may store any key";
  }
}

export function describeStep(step: Step): TimelineStep {
  return {
    kind: step.kind === "lock" ? (step.how === "freeze" ? "freeze" : "seal") : step.kind,
    field: "key" in step ? step.key : undefined,
    owner: step.owner.name,
    conditional: step.guard > Guard.none,
    description: descriptionOf(step),
    location: isStore(step) && step.member ? locateName(step.node) : locate(step.node),
  };
}
