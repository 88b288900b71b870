import { createRequire } from "node:module";
import path from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { folderWith } from "../cli/support.js";
import { fixtures } from "../support/scratch.js";
import { DEFINE, outcome } from "./support.js";

const ts = createRequire(path.join(fixtures, "package.json"))("typescript-5");

const SOURCES = {
  index: 'export * from "./row";',
  base: `export default class Base {
  label = "base";
  constructor(values = {}) { Object.assign(this, { ...values }); this.prepare(); }
  prepare() {}
}`,
  row: `import Base from "./base";
class Middle extends Base { count = 0; }
export class Row extends Middle {
  constructor(...args) { super(...args); this.ready = true; }
  prepare() { super.prepare(); this.start(); }
  start() {}
}`,
};

const DECLARATION = "export declare class Row {\n  constructor(values: object);\n  protected start(): void;\n}\n";
const BERTH = `import { Row } from "port";
export class Berth extends Row {
  depth!: number;
  private log!: string[];
  #crew = ["pilot"];
  protected override start() { this.log = [...this.#crew]; }
}`;
const FAULTS = ["berth.ts:3:3 field-overwritten", "berth.ts:4:11 field-overwritten", "berth.ts:6:47 early-field-read"];

const byTsc = (options) => (text) => ts.transpileModule(text, { compilerOptions: { esModuleInterop: true, ...options } }).outputText;
const byEsbuild = (options) => (text) => transformSync(text, options).code;
const built = (folder, compile) =>
  Object.fromEntries(Object.entries(SOURCES).map(([name, text]) => [`node_modules/port/${folder}/${name}.js`, compile(text)]));

const projectWith = (files, manifest = { main: "lib/index.js" }) =>
  folderWith({
    "tsconfig.json": { compilerOptions: { ...DEFINE.compilerOptions, module: "preserve" } },
    "berth.ts": BERTH,
    "node_modules/port/package.json": { name: "port", types: "types.d.ts", ...manifest },
    "node_modules/port/types.d.ts": DECLARATION,
    ...files,
  });

describe("a package's base class is read from", () => {
  test.each([
    ["tsc's ES5 and CommonJS", byTsc({ target: "ES5", module: "CommonJS" })],
    ["tsc's ES5 with tslib", byTsc({ target: "ES5", module: "ESNext", importHelpers: true, useDefineForClassFields: true })],
    ["esbuild's CommonJS", byEsbuild({ format: "cjs", target: "es2017", keepNames: true })],
  ])("%s", async (_, compile) => {
    expect(await outcome(projectWith(built("lib", compile)))).toEqual(FAULTS);
  });

  test("Babel's helpers", async () => {
    const text = `var _inherits2 = _interopRequireDefault(require("@babel/runtime/helpers/inherits"));
var Base = _createClass(function Base() {
  var values = arguments.length > 0 && arguments[0] !== undefined ? arguments[0] : {};
  _classCallCheck(this, Base);
  _extends(this, values);
  this.prepare();
}, [{ key: "prepare", value: function prepare() {} }]);
var Row = (exports.Row = (function (_Base) {
  function Row() {
    var _this;
    for (var _len = arguments.length, args = new Array(_len), _key = 0; _key < _len; _key++) args[_key] = arguments[_key];
    _this = _callSuper(this, Row, [].concat(args));
    _defineProperty(_assertThisInitialized(_this), "ready", true);
    return _this;
  }
  (0, _inherits2.default)(Row, _Base);
  return _createClass(Row, [{ key: "prepare", value: function prepare() { _superPropGet(Row, "prepare", this, 3)([]); this.start(); } }]);
})(Base));`;
    expect(await outcome(projectWith({ "node_modules/port/lib/index.js": text }))).toEqual(FAULTS);
  });

  test("a prototype that is filled through a variable, and a class that is exported as a member of a function", async () => {
    const text = `function Row(values) { Object.assign(this, values); this.prepare(); }
var proto = Row.prototype;
proto.prepare = function () { this.start(); };
function open() {}
open.Row = Row;
module.exports = open;`;
    expect(await outcome(projectWith({ "node_modules/port/lib/index.js": text }))).toEqual(FAULTS);
  });

  test("a class that tsc has decorated", async () => {
    const compile = byTsc({ target: "ES2020", module: "CommonJS", experimentalDecorators: true });
    const files = built("lib", (text) => compile(text.replace("export class", "const named = () => {};\n@named export class")));
    expect(await outcome(projectWith(files))).toEqual(FAULTS);
  });

  test("the build that can be read, of several", async () => {
    const files = {
      ...built("esm", (text) => text),
      "node_modules/port/all.js": "!function (factory) { factory(this); }(function () {});",
    };
    const manifest = { exports: { types: "./types.d.ts", require: "./all.js", import: "./esm/index.js" } };
    expect(await outcome(projectWith(files, manifest))).toEqual(FAULTS);
  });
});

test("a file that is not JavaScript is unknown", async () => {
  const text = 'exports.Row = class { constructor() { Object.assign(this, require("./data.json")); } };';
  expect(await outcome(projectWith({ "node_modules/port/lib/index.js": text, "node_modules/port/lib/data.json": {} }))).toEqual([]);
});

test("minified code stays unknown", async () => {
  const padding = `var table=[${"0,".repeat(500)}];`;
  expect(await outcome(projectWith(built("lib", (text) => padding + text.replaceAll("\n", ""))))).toEqual([]);
});

test("a cause points at the package's file as it is on disk", async () => {
  const files = built("lib", byTsc({ target: "ES5", module: "CommonJS" }));
  const { diagnostics } = await check({ cwd: projectWith(files) });
  const [{ file, line, column }] = diagnostics[0].related;
  expect(files[file].split("\n")[line - 1].slice(column - 1)).toMatch(/^Object\.assign\(this/);
});

test("a package that is too much to follow leaves the project's own faults in sight", async () => {
  const stores = Array.from({ length: 600 }, (_, index) => `this.p${index} = 1;`).join("\n");
  const berth =
    'import { Row } from "port";\nexport class Berth extends Row {\n  #a = this.read();\n  #b = [1];\n  read() { return this.#b[0]; }\n}';
  const cwd = projectWith({
    "node_modules/port/lib/index.js": `exports.Row = class { constructor() {\n${stores}\n} };`,
    "berth.ts": berth,
  });
  expect(await outcome(cwd)).toEqual(["berth.ts:5:19 early-field-read"]);
});
