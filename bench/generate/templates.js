/** A marked base, and two whose transform must be inferred. */
export const BASES = `/** @dataclassTransform { kwOnlyDefault: true } */
export class Model {
  constructor(values?: object) {
    queueMicrotask(() => Object.assign(this, values));
  }
}

export class Entity<Self> {
  constructor(values: Partial<Self>) {
    Object.assign(this, values);
  }
}

export class Value {
  constructor(values: object) {
    Object.assign(this, values);
    Object.freeze(this);
  }
}
`;

/** The one mistake: a run that does not report it has not analysed anything. */
export const FAULTY = `import { Entity } from "./bases.js";

export class Account extends Entity<Account> {
  owner!: string;
}

export const account = new Account({ owner: "Ada" });
`;

const FIELD_KINDS = [
  { type: "string", value: '"text"' },
  { type: "number", value: "1" },
  { type: "boolean", value: "true" },
  { type: "string[]", value: '["tag"]' },
  { type: "Date", value: "new Date(0)" },
];

function fieldsOf(index) {
  const count = 3 + (index % 7);
  return Array.from({ length: count }, (_, place) => ({
    name: `field${index}_${place}`,
    ...FIELD_KINDS[(index + place) % FIELD_KINDS.length],
  }));
}

export function modelsModule(index, previous) {
  const fields = fieldsOf(index);
  const members = (format) => fields.map((field) => `  ${format(field)}`).join("\n");
  const values = `{ ${fields.map(({ name, value }) => `${name}: ${value}`).join(", ")} }`;
  return `import { Entity, Model, Value } from "../bases.js";
${previous ? `import { Store${previous.index} } from "${previous.specifier}";\n` : ""}
export class Settings${index} extends Model {
${members(({ name, type }) => `${name}!: ${type};`)}
  retries = 3;
}

export class Row${index} extends Entity<Row${index}> {
${members(({ name, type }) => `declare ${name}: ${type};`)}
  declare label?: string;

  describe(): string {
    return [${fields.map(({ name }) => `this.${name}`).join(", ")}].map(String).join(" ");
  }
}

export class Snapshot${index} extends Value {
${members(({ name, type }) => `declare readonly ${name}: ${type};`)}
}

export class Store${index}${previous ? ` extends Store${previous.index}` : ""} {
  readonly rows${index} = new Map<string, Row${index}>();
  readonly settings${index} = new Settings${index}(${values});

  constructor() {
    ${previous ? "super();\n    " : ""}this.add${index}("first");
  }

  add${index}(label: string): Snapshot${index} {
    const row = new Row${index}(${values});
    row.label = label;
    this.rows${index}.set(label, row);
    return new Snapshot${index}(${values});
  }
}
`;
}

/** Code that only uses classes, as much of a real project does. */
export function serviceModule(index, previous) {
  return `import { Store${previous.index} } from "${previous.specifier}";

export async function summarise${index}(labels: readonly string[]): Promise<string[]> {
  const store = new Store${previous.index}();
  await Promise.all(labels.map(async (label) => store.add${previous.index}(label)));
  store.settings${previous.index}.retries += 1;
  return [...store.rows${previous.index}.values()]
    .filter((row) => row.label !== undefined && row.label > "a")
    .map((row) => row.describe());
}
`;
}
