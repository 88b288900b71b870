import type { Emit, Mode } from "../emit.js";
import type { Advice } from "../record.js";
import type { Step } from "./presets.js";

export const stepsFor = (pipeline: readonly Step[], javascript: boolean): Step[] =>
  pipeline.filter(({ only }) => only === undefined || (only === "javascript") === javascript);

const isStripper = (step: Step): step is Extract<Step, { does: "typescript" | "flow" }> =>
  step.does === "typescript" || step.does === "flow";

export const lowersFields = (steps: readonly Step[]): boolean => steps.some(({ does }) => does === "fields");
export const hasLegacyDecorators = (steps: readonly Step[]): boolean => steps.some((step) => step.does === "decorators" && step.legacy);

/** The steps that see a class while its fields are still fields. */
function beforeLowering(steps: readonly Step[]): readonly Step[] {
  const at = steps.findIndex(({ does }) => does === "fields");
  return at < 0 ? steps : steps.slice(0, at);
}

/** What some plugins make of a class when they run in this order. */
export function emitOfSteps(steps: readonly Step[], assumesAssign: boolean): Emit {
  const early = beforeLowering(steps);
  const lowering = steps.find((step) => step.does === "fields");
  const initialized: Mode = lowering && (lowering.loose || assumesAssign) ? "assign" : "define";
  const strippers = early.filter(isStripper);
  const declared = strippers[0]?.does === "typescript" && strippers[0].keepsFields ? "none" : "error";
  const decorators = steps.find((step) => step.does === "decorators");
  const decoratesFirst = !decorators || steps.indexOf(decorators) < steps.indexOf(strippers[0]);
  // A legacy decorator needs its field lowered, or the class fails to compile or to construct.
  const decorated = lowering ? "define" : undefined;
  return {
    bare: strippers.every(({ keepsFields }) => keepsFields) ? initialized : "none",
    initialized,
    parameter: "assign",
    first: early.some(({ does }) => does === "typescript") ? "fields" : "parameters",
    declared,
    decorators: decorators && (decorators.legacy ? "experimental" : "standard"),
    decoratedBare: decorated,
    decoratedInitialized: decorated,
    decoratedDeclared: declared === "none" && !decoratesFirst ? decorated : "error",
    yieldsToDecorator: true,
    decoratorMetadata: steps.some(({ does }) => does === "metadata") || "never",
    metadataIgnoresNull: true,
    accessorKeyword: decorators?.legacy === false,
  };
}

/** The changes to a Babel config that would help, where its plugins are the user's own. */
export function adviceFor(steps: readonly Step[], major: number | undefined): Advice {
  const typescript = beforeLowering(steps).find((step) => step.does === "typescript");
  const option = major === 7 ? " with allowDeclareFields" : "";
  if (!typescript) {
    const reorder = (options: string): string => `list @babel/plugin-transform-typescript${options} before the plugin for class properties`;
    return { assign: major === 7 ? reorder("") : undefined, declare: reorder(option) };
  }
  if (major !== 7) return {};
  const turn = (state: string): string => `turn ${state} allowDeclareFields in Babel's TypeScript options`;
  return isStripper(typescript) && typescript.keepsFields ? { assign: turn("off") } : { define: turn("on"), declare: turn("on") };
}
