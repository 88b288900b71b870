import type { ExplainedClass, ExplainedField } from "../engine/explanation.js";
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

function fieldRow(field: ExplainedField, owner: string): string[] {
  const traits = [
    field.init ? (field.required ? "required" : "optional") : "not an argument",
    field.init && field.kwOnly && "keyword-only",
    field.init && field.argument !== field.name && `passed as '${field.argument}'`,
    field.declaredIn !== owner && `from ${field.declaredIn}`,
  ];
  return [`${field.name}: ${field.type}`, traits.filter(Boolean).join(", ")];
}

function describeClass(explained: ExplainedClass, locate: Locate, palette: Palette, gaps: readonly string[]): string {
  const { name, location, transform, classFields, frozen, eq, order, signature, fields, timeline } = explained;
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
      : "none: an ordinary class";
  const facts = [
    ["transform", origin],
    ["class fields", SEMANTICS[classFields]],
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
    ...section("Construction timeline", steps),
  ].join("\n");
}

export function prettyExplanation(classes: readonly ExplainedClass[], locate: Locate, palette: Palette, notes: readonly Note[]): string {
  return classes.map((explained) => `${describeClass(explained, locate, palette, gapsOf(notes))}\n`).join("\n");
}

export function jsonExplanation(classes: readonly ExplainedClass[], locate: Locate, notes: readonly Note[]): string {
  return printableJson({
    version: 1,
    classes: classes.map(({ location, transform, timeline, ...facts }) => ({
      ...facts,
      location: locate(location),
      transform: transform && { ...transform, location: transform.location ? locate(transform.location) : null },
      timeline: timeline.map((step) => ({ ...step, field: step.field ?? null, location: locate(step.location) })),
    })),
    notes: messagesOf(notes),
  });
}
