import type { ExplainedClass, ExplainedCompiler, ExplainedField } from "../engine/explanation.js";
import type { FileSpan } from "../engine/lines.js";
import { gapsOf, messagesOf, type Note } from "../engine/notes.js";
import type { Location } from "../workspace/location.js";
import type { Palette } from "./palette.js";
import { printable, printableJson, printablePlace } from "./printable.js";
import { table } from "./table.js";

export type Locate = (location: Location) => FileSpan;

const SOURCES = {
  marker: "declared by a @dataclassTransform marker",
  configuration: "declared in the settings",
  library: "a built-in library model",
  inference: "inferred from the code",
};

const SEMANTICS = {
  define: "define (every declared field is created, as undefined if it has no initializer)",
  assign: "assign (only a field with an initializer is set)",
};

const SET_UP = { define: "defined", assign: "assigned", none: "left out" };
const PURPOSES = { build: "build", test: "tests", script: "a script" };

function describeFields({ fields: { bare, initialized, decoratedBare, decoratedInitialized } }: ExplainedCompiler): string {
  if (!bare || !initialized) return "unknown";
  const pair = (without: typeof bare, given: typeof bare): string =>
    without === given ? SET_UP[given] : `${SET_UP[given]} with an initializer and ${SET_UP[without]} without`;
  const differs = decoratedBare && decoratedInitialized && (decoratedBare !== bare || decoratedInitialized !== initialized);
  if (differs) return `mixed (a field is ${pair(bare, initialized)}; a decorated one is ${pair(decoratedBare, decoratedInitialized)})`;
  const isUsual = (initialized === "define") === (bare === "define") && bare !== "assign";
  return isUsual ? SEMANTICS[bare === "define" ? "define" : "assign"] : `mixed (a field is ${pair(bare, initialized)})`;
}

function compilerRows(compiler: ExplainedCompiler, index: number): string[][] {
  const { name, role, evidence, doubt } = compiler;
  return [
    [PURPOSES[role], evidence.length > 0 ? `${name} (${evidence.join(", ")})` : name],
    ...(index > 0 ? [["", describeFields(compiler)]] : []),
    ...(doubt ? [["", `a guess: ${doubt}`]] : []),
  ];
}

function fieldRow(field: ExplainedField, owner: string): string[] {
  const traits = [
    field.init ? (field.required ? "required" : "optional") : "not an argument",
    field.init && field.kwOnly && "keyword-only",
    field.init && field.argument !== field.name && `passed as '${field.argument}'`,
    field.declaredIn !== owner && `from ${field.declaredIn}`,
  ];
  return [`${field.name}: ${field.type}`, traits.filter(Boolean).join(", ")];
}

const FORMS = { instance: "an instance", copy: "a plain copy of the instance", original: "what was sent", unknown: "unknown" };

function receiptRows({ checks, form, fields }: ExplainedClass["receipts"][number], place: (at: Location) => string): string[][] {
  return [
    ["(checked by)", checks.map(place).join(", ") || "nothing that is known"],
    ["(given as)", FORMS[form ?? "unknown"]],
    ...fields.map(({ name, sent, leftOut }) => [name, `sent: ${sent}; left out: ${leftOut}`]),
  ];
}

function describeClass(explained: ExplainedClass, locate: Locate, palette: Palette, gaps: readonly string[]): string {
  const { name, location, transform, compilers, frozen, eq, order, signature, fields, timeline, receipts } = explained;
  const place = (at: Location): string => printablePlace(locate(at));
  const section = (title: string, rows: string[][]): string[] => [
    "",
    `  ${palette.strong(title)}`,
    ...(rows.length > 0 ? table(rows, "    ") : ["    none"]),
  ];
  const origin = transform
    ? `${transform.name}, ${SOURCES[transform.source]}${transform.location ? ` at ${place(transform.location)}` : ""}`
    : gaps.length > 0
      ? `none found, but ${gaps.join("; ")}`
      : receipts.length > 0
        ? "none: an ordinary class that is filled from outside"
        : "none: an ordinary class";
  const facts = [
    ["transform", origin],
    ["class fields", describeFields(compilers[0])],
    ["options", `frozen: ${frozen}, eq: ${eq}, order: ${order}`],
    ["signature", signature],
  ];
  const steps = timeline.map((step, index) => [
    `${index + 1}.`,
    step.owner,
    `${step.description}${step.conditional ? " (on some paths)" : ""}`,
    place(step.location),
  ]);
  return [
    `${palette.strong(`class ${printable(name)}`)}  ${palette.faint(place(location))}`,
    ...table(facts, "  "),
    ...section(
      "Fields",
      fields.map((field) => fieldRow(field, name)),
    ),
    ...receipts.flatMap((receipt) =>
      section(
        `Received${receipt.nested ? ", nested," : ""} by ${printable(receipt.receiver)} at ${place(receipt.location)}`,
        receiptRows(receipt, place),
      ),
    ),
    ...section("Construction timeline", steps),
    ...section("Compilers", compilers.flatMap(compilerRows)),
  ].join("\n");
}

export function prettyExplanation(classes: readonly ExplainedClass[], locate: Locate, palette: Palette, notes: readonly Note[]): string {
  return classes.map((explained) => `${describeClass(explained, locate, palette, gapsOf(notes))}\n`).join("\n");
}

export function jsonExplanation(classes: readonly ExplainedClass[], locate: Locate, notes: readonly Note[]): string {
  return printableJson({
    version: 1,
    classes: classes.map(({ location, transform, timeline, receipts, ...facts }) => ({
      ...facts,
      location: locate(location),
      transform: transform && { ...transform, location: transform.location ? locate(transform.location) : null },
      receipts: receipts.map(({ format = null, form = null, ...receipt }) => ({
        ...receipt,
        format,
        form,
        location: locate(receipt.location),
        checks: receipt.checks.map(locate),
      })),
      timeline: timeline.map((step) => ({ ...step, field: step.field ?? null, location: locate(step.location) })),
    })),
    notes: messagesOf(notes),
  });
}
