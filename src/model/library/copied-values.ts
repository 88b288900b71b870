import { isAbsent } from "../../transforms/facts.js";
import type { ClassInfo } from "../class-info.js";
import type { Activation } from "../construction/steps.js";
import { activationsOf, annotationIn } from "./activation.js";
import { hasForeignDecorator, libraryDecorators } from "./member-facts.js";
import { librariesOf } from "./shape.js";

function mayConvert(step: Activation, name: string): boolean {
  const annotation = annotationIn(step, name);
  if (!annotation) return true;
  return isAbsent(annotation) ? step.covers === "all" : annotation.kind !== "primitive" || annotation.value === true;
}

/** Whether a field may hold a copy of the object that it is given, and so share nothing. */
export function mayHoldCopy(cls: ClassInfo, name: string): boolean {
  if (activationsOf(cls).some((step) => step.library.fields.copiesValues && mayConvert(step, name))) return true;
  const member = cls.find(name, ({ decorators }) => decorators.length > 0);
  if (!member) return false;
  const copiers = librariesOf(cls).filter(({ fields }) => fields.copiesValues);
  return hasForeignDecorator(member) || copiers.some((library) => libraryDecorators(member, library).length > 0);
}
