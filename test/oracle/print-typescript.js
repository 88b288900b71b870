const literal = (entries) => `{ ${entries.map(([key, value]) => `${key}: ${value}`).join(", ")} }`;
const named = (keywords) => literal(keywords.map(({ key, value }) => [key, JSON.stringify(value)]));

function printMember({ name, form, options }) {
  if (form !== "specifier")
    return { bare: `${name}!: number;`, optional: `${name}?: number;`, initializer: `${name} = 0;`, sentinel: `${name} = KwOnly;` }[form];
  const isMutable = options.default === "mutable";
  const zero = isMutable ? "[]" : options.converter ? '"0"' : "0";
  const spellings = { default: zero, defaultFactory: `() => ${zero}`, converter: "(text: string) => Number(text)" };
  return `${name}: ${isMutable ? "any" : "number"} = field(${literal(Object.entries(options).map(([key, value]) => [key, spellings[key] ?? JSON.stringify(value)]))});`;
}

function printDeriver(owner, [target, ...from], index) {
  const names = [target, ...from].map((name) => `"${name}"`).join(", ");
  return `@derives(${names}) static ${owner.name}_${index}(...values: number[]) { return values.reduce((sum, value) => sum + value); }`;
}

function printClass(owner, decorator) {
  const head = `class ${owner.name} extends ${owner.parent?.name ?? "Data"}`;
  if (!owner.members) return `${head} { ${owner.extra} = 0; }`;
  const options = Object.entries(owner.options);
  const body = [...owner.members.map(printMember), ...owner.derivers.map((deriver, index) => printDeriver(owner, deriver, index))];
  return `@${decorator}${options.length > 0 ? `(${literal(options)})` : ""} ${head} { ${body.join(" ")} }`;
}

function printArguments({ positional, keywords }) {
  return [
    ...positional.map((argument) => (argument ? JSON.stringify(argument.value) : "undefined")),
    ...(keywords.length > 0 ? [named(keywords)] : []),
  ].join(", ");
}

const printNew = (call) => `new ${call.owner.name}(${printArguments(call)})`;

const USES = {
  new: ({ call }) => printNew(call),
  super: ({ call }) => `{ class Sub extends ${call.owner.name} { constructor() { super(${printArguments(call)}); } } return new Sub(); }`,
  create: ({ owner, keywords }) => `${owner.name}.create(${named(keywords)})`,
  copy: ({ instance, keywords }) => `${printNew(instance)}.copy(${named(keywords)})`,
  write: ({ instance, name }) => `{ const target = ${printNew(instance)}; target.${name} = 1; }`,
  compare: ({ instance, other }) => `${printNew(instance)}.compareTo(${printNew(other)})`,
};

/** One line for each class and each use, so that a finding's line tells what it is about. */
export function printTypeScript(preamble, hierarchies) {
  const lines = preamble.split("\n");
  const lineOf = new Map();
  for (const { classes, decorator } of hierarchies) {
    lines.push("attempt(() => {");
    for (const owner of classes) {
      lineOf.set(owner, lines.push(printClass(owner, decorator)));
      lines.push(`describe("${owner.name}", ${owner.name});`);
      for (const use of owner.uses ?? []) lineOf.set(use, lines.push(`use(${use.id}, () => ${USES[use.kind](use)});`));
    }
    lines.push("});");
  }
  return { text: lines.join("\n"), lineOf };
}
