// Generates hand-written hierarchies whose constructors branch. Each prints twice: to be checked, and with probes, to be run.

const PARAMETERS = "a: boolean, b: boolean, mode: 0 | 1 | 2, given: number";

/** Every combination of the constructor's arguments and of the switch outside it. */
export const PATHS = [
  [false, true],
  [false, true],
  [0, 1, 2],
  [0, 7],
  [false, true],
]
  .reduce((all, choices) => all.flatMap((start) => choices.map((choice) => [...start, choice])), [[]])
  .map((choices) => ({ args: choices.slice(0, -1), outside: choices.at(-1) }));

/** `host` stands for code that the checker cannot read. */
export const PREAMBLE = `declare const host: { on: boolean; see(key: string, value: unknown): number; register(instance: object): void };
enum Stage { New, Ready }
let current: any;
function isAbsent(value: unknown) { return value === undefined || value === null; }
const isPresent = (value: unknown) => !isAbsent(value);
function isOn(flag: boolean) { if (flag) return true; return false; }
function give(key: string, value: number) { current[key] = value; }
function atOnce(callback: () => void) { callback(); }
function orDefault(value: unknown = 1) { return value; }
function fail(): never { throw new RangeError(); }`;

class Writer {
  nextValue = 10;

  constructor(random, fields, methods, defines) {
    Object.assign(this, { random, fields, methods, defines });
  }

  value() {
    return this.nextValue++;
  }

  test(inConstructor) {
    const { pick } = this.random;
    const field = pick(this.fields);
    const ofState = [`this.${field} === undefined`, `isAbsent(this.${field})`, `isPresent(this.${field})`, `this.${field}`];
    const others = ["host.on", "!host.on", "this.stage === Stage.Ready", "this.stage !== Stage.Ready"];
    const ofArguments = ["a", "!a", "b", "a && b", "a || b", "mode === 1", "mode !== 0", "isOn(b)", "a === false"];
    return pick(inConstructor ? [...ofArguments, ...ofArguments, ...ofState, ...others] : [...ofState, ...others]);
  }

  simple({ callable }) {
    const { pick } = this.random;
    const field = pick(this.fields);
    const read = () => `host.see("${field}", this.${field});`;
    const store = () => `this.${field} = ${this.value()};`;
    const call = () => (callable.length > 0 ? `this.${pick(callable)}();` : read());
    return pick([
      read,
      read,
      () => `this.kept = [this.${field}, host.see("${field}", this.${field})];`,
      store,
      store,
      call,
      call,
      () => `{ const self = this; self.${field} = ${this.value()}; }`,
      () => `{ const self = this; host.see("${field}", self.${field}); }`,
      () => `{ current = this; give("${field}", ${this.value()}); }`,
      () => `orDefault(this.${field});`,
      () => `this.${field} ??= ${this.value()};`,
      () => pick(["this.stage = Stage.Ready;", "host.register(this);"]),
    ])();
  }

  block(context, most = 2) {
    return `{ ${this.statements({ ...context, depth: context.depth + 1 }, 1 + this.random.below(most))} }`;
  }

  compound(context) {
    const { pick } = this.random;
    const test = () => this.test(context.inConstructor);
    const block = () => this.block(context);
    const callback = () => `() => ${block()}`;
    const field = pick(this.fields);
    const subject = context.inConstructor ? "mode" : "this.stage as number";
    const ending = () => pick(["break;", "break;", "return;", ""]);
    return pick([
      () => `if (${test()}) ${block()}`,
      () => `if (${test()}) ${block()} else ${block()}`,
      () => `if (${test()}) this.${field} = ${this.value()}; else this.${field} = ${this.value()};`,
      () => `if (${test()}) { ${this.simple(context)} return; }`,
      () => `if (${test()}) ${pick(["return;", "throw new RangeError();"])}`,
      () =>
        `switch (${subject}) { case 0: ${block()} ${ending()} case 1: ${block()} ${ending()} ${pick(["default", "case 2"])}: ${block()} }`,
      () => `try ${block()} finally ${block()}`,
      () => `try { if (${test()}) ${pick(["fail();", "throw new RangeError();"])} ${block()} } catch ${block()}`,
      () => pick([`[1].forEach(${callback()});`, `atOnce(${callback()});`, `(${callback()})();`]),
      () => pick([`setTimeout(${callback()});`, `Promise.resolve().then(${callback()});`]),
      () => `(async () => { ${this.simple(context)} await null; ${this.simple(context)} })().catch(() => {});`,
    ])();
  }

  statements(context, count) {
    const one = () => (context.depth < 2 && this.random.chance(0.4) ? this.compound(context) : this.simple(context));
    return Array.from({ length: count }, one).join(" ");
  }

  superCall(context) {
    const { pick, chance } = this.random;
    const call = () => `super(${pick(["a", "a", "!a", "true"])}, ${pick(["b", "b", "false"])}, ${pick(["mode", "mode", "1"])}, given);`;
    // Where fields are assigned, the compiler needs one place to put them.
    if (!this.defines || chance(0.6)) return call();
    const test = pick(["a", "b", "mode === 2"]);
    const first = `if (${test}) { ${call()} ${this.statements({ ...context, depth: 1 }, 1)}`;
    return chance(0.5) ? `${first} return; } ${call()}` : `${first} } else { ${call()} }`;
  }
}

function randomClass(writer, name, parent, ownFields) {
  const { random, methods } = writer;
  const context = { inConstructor: true, depth: 0, callable: methods };
  const fields = ownFields.map((key) => ({ key, initializer: random.chance(0.65) ? String(writer.value()) : undefined }));
  const stores = fields.filter(({ initializer }) => !initializer).map(({ key }) => `this.${key} = ${writer.value()};`);
  const repairs = parent ? random.some(ownFields, 0.2).map((key) => `this.${key} = given ?? this.${key};`) : [];
  const passedOn = parent ? [] : random.some(writer.fields, 0.1).map((key) => `this.${key} = given;`);
  const body = [
    parent ? writer.superCall(context) : "",
    ...repairs,
    ...passedOn,
    writer.statements(context, 1 + random.below(3)),
    ...stores,
  ];
  // A method calls only those after it, so nothing recurses.
  const bodies = (parent ? random.some(methods, 0.6) : methods).map(
    (method) =>
      `${method}() { ${writer.statements({ depth: 0, callable: methods.slice(methods.indexOf(method) + 1) }, 1 + random.below(2))} }`,
  );
  return {
    name,
    parent,
    fields,
    modifier: random.pick(["", "", "private "]),
    members: [`constructor(${PARAMETERS}) { ${body.join(" ")} }`, ...bodies],
  };
}

export function randomConstruction(random, id, defines) {
  const layers = Array.from({ length: 2 + random.below(2) }, (_, depth) => ["x", "y"].slice(random.below(2)).map((key) => key + depth));
  const writer = new Writer(random, layers.flat(), ["first", "second"], defines);
  const classes = [];
  for (const [depth, fields] of layers.entries()) classes.push(randomClass(writer, `C${id}_${depth}`, classes.at(-1), fields));
  return classes;
}

/** With `probed`, setting a field up tells the host what the field held. */
export function printClass({ name, parent, fields, modifier, members }, { probed = false, defines = true } = {}) {
  const printField = ({ key, initializer }) => {
    if (probed && (initializer || defines)) return `${key} = host.setUp(this, "${key}", ${initializer});`;
    return `${modifier}${key}${initializer ? ` = ${initializer}` : "!: number"};`;
  };
  const parts = [...(parent ? [] : ["stage = Stage.New;"]), ...fields.map(printField), ...members];
  return `class ${name} ${parent ? `extends ${parent.name} ` : ""}{\n  ${parts.join("\n  ")}\n}`;
}
