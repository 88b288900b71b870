import type { Receipt } from "../model/types.js";
import type { Location } from "../workspace/location.js";
import type { Note } from "./notes.js";

export interface ExplainedField {
  name: string;
  /** The name that a caller uses. */
  argument: string;
  type: string;
  required: boolean;
  kwOnly: boolean;
  init: boolean;
  declaredIn: string;
}

export interface ExplainedStep {
  /** define, assign, copy, read, delete, freeze, seal, observe or escape. */
  kind: string;
  field?: string;
  /** The class whose code takes the step. */
  owner: string;
  conditional: boolean;
  description: string;
  location: Location;
}

export interface ExplainedCompiler {
  name: string;
  /** What it compiles the file for. */
  role: "build" | "test" | "script";
  /** The script or setting that shows it to be used, and the configs that decide what it does. */
  evidence: string[];
  /** Why the rest is only a guess. */
  doubt: string | null;
  /** How it sets up each kind of field; `null` where that is not known. */
  fields: Record<"bare" | "initialized" | "decoratedBare" | "decoratedInitialized", "define" | "assign" | "none" | null>;
}

export interface ExplainedClass {
  name: string;
  location: Location;
  classFields: "define" | "assign";
  /** The first is the one that builds the file, and the rest of the explanation is about that one. */
  compilers: ExplainedCompiler[];
  transform: { source: "marker" | "configuration" | "library" | "inference"; name: string; location?: Location } | null;
  frozen: boolean;
  eq: boolean;
  order: boolean;
  fields: ExplainedField[];
  /** As TypeScript would print it, such as `new Point(x: number, y?: number)`. */
  signature: string;
  timeline: ExplainedStep[];
  receipts: Receipt[];
}

export interface Explanation {
  classes: ExplainedClass[];
  notes: Note[];
  textOf(file: string): string;
}
