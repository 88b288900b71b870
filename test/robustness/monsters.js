// Each monster is the text of one module, and the words of the note that it earns, if any.
import { repeat } from "./support.js";

const module = (text) => `${text}\nexport const monster = 1;\n`;
const nested = (open, core, close, depth = 20_000) => open.repeat(depth) + core + close.repeat(depth);
const inConstructor = (body, members = "") => module(`export class Monster {\n  size = 1;\n  constructor() {\n${body}\n  }\n${members}\n}`);

/** MPEG transport stream packets: a sync byte, a header, then noise. */
function video() {
  const bytes = Buffer.alloc(188 * 20_000);
  for (let at = 0, seed = 1; at < bytes.length; at++) {
    seed = (Math.imul(seed, 1_103_515_245) + 12_345) >>> 0;
    bytes[at] = [0x47, 0x01, 0x00, 0x10][at % 188] ?? seed >>> 24;
  }
  return bytes;
}

const TOO_DEEP = "nested more than 1,500 levels";
const HIERARCHY = "circular or more than 100 deep";

export const MONSTERS = {
  "a 20,000-link call chain": {
    note: TOO_DEEP,
    make: () => inConstructor(`this${".next()\n".repeat(20_000)};`, "next() { return this; }"),
  },
  "20,000 functions that each call the next": {
    make: () =>
      inConstructor("step0(this);") +
      repeat(20_000, (i) => `function step${i}(target: object) { return step${i + 1}(target); }`) +
      "\nfunction step20000(target: object) { return target; }",
  },
  "20,000 nested parentheses": { note: TOO_DEEP, make: () => inConstructor(`this.size = ${nested("(\n", "1", ")")};`) },
  "20,000 nested blocks": { note: TOO_DEEP, make: () => inConstructor(nested("{\n", "this.size = 2;", "}")) },
  "20,000 nested object literals": { note: TOO_DEEP, make: () => inConstructor(`Object.assign(this, ${nested("{ a:\n", "1", "}")});`) },
  "20,000 nested functions": { note: TOO_DEEP, make: () => inConstructor(`const run = ${"() =>\n".repeat(20_000)} this;`) },
  "a sum of 20,000 terms": { note: TOO_DEEP, make: () => inConstructor(`this.size = 1${" + this.size\n".repeat(20_000)};`) },
  "nesting just within the limit": {
    make: () =>
      inConstructor(
        `this.size = ${nested("(", "1", ")", 1_480)};\n${nested("{", "this.size = 2;", "}", 1_480)}\nthis${".next()".repeat(740)};`,
        "next() { return this; }",
      ),
  },
  "1,000-deep inheritance": {
    note: HIERARCHY,
    make: () =>
      module(
        `class C0 { constructor(values: object) { Object.assign(this, values); } }\n${repeat(1_000, (i) => `class C${i + 1} extends C${i} { declare f${i}?: number; }`)}\nnew C1000({});`,
      ),
  },
  "circular inheritance": {
    note: HIERARCHY,
    make: () => module("class A extends B { a = 1; }\nclass B extends A { b = 1; }\nclass Own extends Own { c = 1; }\nnew A().a = 2;"),
  },
  "methods that call each other": {
    make: () => inConstructor("this.ping();", "ping() { this.pong(); this.ping(); }\npong() { this.ping(); new Monster(); }"),
  },
  "methods with exponential fan-out": {
    make: () =>
      inConstructor(
        "this.m0();",
        `${repeat(60, (i) => `m${i}() { this.m${i + 1}(); this.m${i + 1}(); this.m${i + 1}(); }`)}\nm60() { this.size++; }`,
      ),
  },
  "300 subclasses of a class with exponential fan-out": {
    make: () => MONSTERS["methods with exponential fan-out"].make() + repeat(300, (i) => `class Sub${i} extends Monster { f${i} = 1; }`),
  },
  "a 10 MB minified bundle": {
    file: "monster.js",
    note: "longer than 4,000,000 characters",
    make: () => module(repeat(130_000, (i) => `class a${i}{constructor(e){Object.assign(this,e)}}var b${i}=new a${i}({x:1});`, "")),
  },
  "a 1 MB minified bundle": {
    file: "monster.js",
    note: "looks minified",
    make: () => module(repeat(13_000, (i) => `class a${i}{constructor(e){Object.assign(this,e)}}var b${i}=new a${i}({x:1});`, "")),
  },
  "a minified bundle whose templates have many lines": {
    file: "monster.js",
    note: "looks minified",
    make: () =>
      module(repeat(30, (i) => `${repeat(100, (j) => `class a${i}_${j}{x=1;y=2}`, "")}var t${i}=\`${"<p>\n".repeat(100)}\`;`, "")),
  },
  "a video named .ts": { note: "not text", make: video },
};

/** Valid code that makes a careless regular expression backtrack. The short lines keep it from looking minified. */
const data = (text) => module(`import { Ticket } from "./ticket.js";\nexport let ticket: Ticket;\n${text}${"\n".repeat(2_000)}`);

export const LONG_TEXTS = {
  "a 500 kB word": () => data(`export const hex = "${"c0ffee".repeat(85_000)}";`),
  "a 1 MB data URL": () => data(`export const image = "data:image/png;base64,${"iVBORw0KGgoAAAANSUhEUg+/".repeat(42_000)}";`),
  "a 500 kB dotted name": () => data(`export const dotted = "x = ${"a.".repeat(250_000)}";`),
  "200,000 numbers in an array": () => data(`export const numbers = [${repeat(200_000, String, ", ")}];`),
  "a one-line table of 30,000 records": () => data(`export const rows = [${repeat(30_000, (i) => `{ id: ${i}, name: "row" }`, ", ")}];`),
  "40,000 constructions with no semicolon": () => data(`export const dates = [\n${repeat(40_000, (i) => `  new Date(${i}),`)}\n];`),
  "100,000 blank lines": () => `${"\n".repeat(100_000)}${data("")}`.replace("\nimport", "\n// Generated.\nvoid 0; import"),
  "a string of 200,000 spaces": () => data(`export const padding = "from${" ".repeat(200_000)}.${" ".repeat(200_000)}";`),
  "a rule of slashes after a full stop": () => data(`// The end.\n${"/".repeat(120)}\nexport const after = 1;`),
  "a run of comments after a full stop": () => data(`// The end.\n${repeat(60, (i) => `/* line ${i} */`)}\nexport const after = 1;`),
  "20,000 comment openers in strings": () => data(`export const globs = [\n${repeat(20_000, (i) => `  "import /*.${i}./*",`)}\n];`),
  "50,000 angle brackets in a string": () => data(`export const markup = "${"a<b ".repeat(50_000)}";`),
};
