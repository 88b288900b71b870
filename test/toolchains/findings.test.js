import { describe, expect, onTestFinished, test } from "vitest";
import { fieldlint, folderWith, refusal } from "../cli/support.js";
import { removeFolder, scratchFolder, writeFiles } from "../support/scratch.js";
import { BERTH, diagnosticsIn, manifest, tsconfig } from "./support.js";

const CHECKING = tsconfig({ target: "ESNext", noEmit: true });
const babel = (config) => ({
  ...manifest({ build: "babel src -d lib -x .ts" }, { "@babel/core": "^7.24.0" }),
  "babel.config.json": config,
});
const LEGACY_BABEL = babel({
  presets: ["@babel/typescript"],
  plugins: [["@babel/proposal-decorators", { legacy: true }], "@babel/transform-class-properties"],
});
const SWC_JEST = {
  ...tsconfig({ target: "ES2020", outDir: "dist" }, { exclude: ["**/*.test.ts"] }),
  ...manifest({ build: "tsc", test: "jest" }, { "@swc/core": "^1.16.0" }, { jest: { transform: { ts$: "@swc/jest" } } }),
};

const found = (files, options) => diagnosticsIn(folderWith({ "src/berth.ts": BERTH, ...files }), options);

/** A project in which the real libraries resolve. */
function foundWithLibraries(files) {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  return diagnosticsIn(writeFiles(folder, files));
}

describe("under the builder", () => {
  test("a field that Babel removes is sound, whatever the tsconfig says", async () => {
    expect(await found({ ...CHECKING, ...babel({ presets: ["@babel/typescript"] }) })).toEqual([]);
  });

  test("a finding names the compiler, the evidence and a setting", async () => {
    const [finding] = await found({ ...CHECKING, ...babel({ presets: [["@babel/typescript", { allowDeclareFields: true }]] }) });
    expect(finding).toMatchObject({ severity: "error", line: 7, fix: { description: "Add 'declare' to 'depth'" } });
    expect(finding.message).toContain("That is how Babel 7 compiles it (the script 'build', babel.config.json).");
    expect(finding.help).toContain("Or turn off allowDeclareFields");
  });

  test("one that any compiler has names none, and stays an error when the compiler is unknown", async () => {
    const always = { "src/berth.ts": BERTH.replace("depth!: number", "depth = 0") + "new Berth({ depth: 4 });\n" };
    for (const tools of [babel({ presets: ["@babel/typescript"] }), {}])
      expect(await found({ ...CHECKING, ...tools, ...always })).toMatchObject([
        { severity: "error", message: "The initializer of 'depth' replaces the value passed to the constructor." },
      ]);
  });

  test("with an unknown compiler it is a warning that states its assumption", async () => {
    const [finding] = await found(CHECKING);
    expect(finding.severity).toBe("warn");
    expect(finding.message).toContain("This assumes that it is compiled as the tsconfig says: tsc does not emit the file");
  });

  test("a bundler that departs from the tsconfig is sure only of the files that its entry points load", async () => {
    const next = { ...tsconfig({ target: "ES2017", noEmit: true }), ...manifest({ build: "next build" }, { next: "^16.0.0" }) };
    expect(await found(next)).toMatchObject([{ severity: "warn" }]);
    const page = { "src/app/page.ts": 'import { Berth } from "../berth";\nnew Berth({ depth: 4 });\n' };
    expect(await found({ ...next, ...page })).toMatchObject([{ severity: "error" }]);
  });

  test("tsc sets parameter properties first when it lowers defined fields", async () => {
    const meter = { "src/berth.ts": "export class Meter {\n  double = this.size * 2;\n  constructor(readonly size: number) {}\n}\n" };
    expect(await found({ ...meter, ...tsconfig({ target: "ES2020", useDefineForClassFields: true }) })).toEqual([]);
    expect(await found({ ...meter, ...tsconfig({ target: "ES2022" }) })).toMatchObject([{ rule: "early-field-read" }]);
  });

  test("a missing base of the tsconfig may set the flag, whatever the target", async () => {
    expect(await found(tsconfig({ target: "ES2022" }, { extends: "@company/tsconfig" }))).toEqual([]);
  });

  test("TypeScript's version comes from package.json when it is not installed", async () => {
    expect(await found({ ...tsconfig({}), ...manifest({}, { typescript: "^5.9.0" }) })).toEqual([]);
    expect(await found({ ...tsconfig({}), ...manifest({}, { typescript: "^6.0.0" }) })).toHaveLength(1);
  });
});

describe("under the tests' compiler", () => {
  const use = 'import { Berth } from "./berth";\nexport const berth = new Berth({ depth: 4 });\n';

  test("a file counts when a test loads it, also when only that file is checked", async () => {
    const files = { ...SWC_JEST, "src/port.ts": use, "src/port.test.ts": 'import "./port";\n' };
    const [finding, ...others] = await found(files, { paths: ["src/berth.ts"] });
    expect(others).toEqual([]);
    expect(finding).toMatchObject({ severity: "warn", rule: "field-overwritten", line: 7 });
    expect(finding.message).toContain(
      "@swc/jest (SWC 1) compiles it for the tests (the script 'test', package.json). Under tsc the fault does not occur.",
    );
  });

  test("it is an error once a test reads the field", async () => {
    expect(await found({ ...SWC_JEST, "src/a.test.ts": `${use}console.log(berth.depth);\n` })).toMatchObject([{ severity: "error" }]);
  });

  test.each([
    ["no test imports it", { "src/other.test.ts": "export {};\n", "src/port.ts": use }],
    ["a test uses only its type", { "src/a.test.ts": 'import { Berth } from "./berth";\nexport let berth: Berth | typeof Berth;\n' }],
    ["the test mocks it", { "src/a.test.ts": `${use}jest.mock("./berth");\n` }],
  ])("it does not when %s", async (_, files) => expect(await found({ ...SWC_JEST, ...files })).toEqual([]));

  test("a fault under both compilers is reported once", async () => {
    expect(await found({ ...SWC_JEST, ...tsconfig({ target: "ES2022", outDir: "dist" }), "src/a.test.ts": use })).toHaveLength(1);
  });

  test("a fix that it would reject is withheld", async () => {
    const jest = {
      ...manifest({ build: "tsc", test: "jest" }, { "@babel/core": "^7.24.0" }),
      ".babelrc": { presets: ["@babel/typescript"] },
    };
    const [finding] = await found({ ...tsconfig({ target: "ES2022", outDir: "dist" }), ...jest });
    expect(finding.fix).toBeNull();
    expect(finding.help).toContain("babel-jest (Babel 7) rejects 'declare', unless you turn on allowDeclareFields");
  });
});

describe("decorators", () => {
  const options = { target: "ESNext", module: "preserve", noEmit: true, experimentalDecorators: true, emitDecoratorMetadata: true };
  const project = (tools, text) => ({ ...tsconfig(options), ...tools, "src/main.ts": text });
  const column = (member) =>
    `import { Column, Model, Table } from "sequelize-typescript";\n@Table\nexport class Sack extends Model {\n  ${member}\n}\n`;
  const bun = manifest({ start: "bun src/main.ts" });

  test("Babel makes no field when the decorator returns an accessor", async () => {
    const dimmer = (ending) =>
      `function clamped(target: object, key: string): any {\n  const accessor = { get() {}, set() {} };\n  ${ending};\n}\nexport class Dimmer {\n  @clamped level!: number;\n}\n`;
    expect(await found({ ...project(LEGACY_BABEL, dimmer("return accessor")), "src/berth.ts": "" })).toEqual([]);
    expect(
      await found({ ...project(LEGACY_BABEL, dimmer("Object.defineProperty(target, key, accessor)")), "src/berth.ts": "" }),
    ).toMatchObject([{ rule: "shadowed-accessor", fix: null }]);
  });

  test("MobX 5 returns one", async () => {
    const store =
      'import { observable } from "mobx-5";\nexport class Store {\n  @observable count = 0;\n  @observable.ref name?: string;\n}\n';
    expect(await foundWithLibraries(project(LEGACY_BABEL, store))).toEqual([]);
    expect(await foundWithLibraries(project(manifest({ build: "tsc --noEmit false" }), store))).toHaveLength(2);
  });

  test("and then runs the initializer before the first write, so that it replaces nothing", async () => {
    const text = BERTH.replace("depth!: number", "@observable depth = 0");
    const berth = `import { observable } from "mobx-5";\n${text}new Berth({ depth: 4 });\n`;
    expect(await foundWithLibraries(project(LEGACY_BABEL, berth))).toEqual([]);
  });

  test("Create React App defines a decorated field that the tsconfig would leave out", async () => {
    const store = `import { makeObservable, observable } from "mobx";\nexport class Store {\n  @observable name?: string;\n  constructor() {\n    makeObservable(this);\n  }\n}\n`;
    const files = (build) => ({ ...project(manifest({ build }), store), ...tsconfig({ ...options, target: "ES2015", noEmit: false }) });
    expect(await foundWithLibraries(files("react-scripts build"))).toEqual([]);
    expect(await foundWithLibraries(files("tsc"))).toMatchObject([{ rule: "field-not-emitted" }]);
  });

  test("a base class's column is sound under Babel when a class decorator restores it in every model", async () => {
    const models = (decorator) => `import { Column, DataType, Model, Table } from "sequelize-typescript";
function Restore(target: any): any {
  return class extends target {
    constructor(...args: any[]) {
      super(...args);
      for (const key of Object.keys(new.target.rawAttributes)) Object.defineProperty(this, key, { get: () => this.getDataValue(key) });
    }
  };
}
class Stored extends Model {
  @Column(DataType.DATE) seen!: Date;
}
class Kept extends Stored {}
@Table ${decorator}
export class Sack extends Kept {}
`;
    expect(await foundWithLibraries(project(LEGACY_BABEL, models("@Restore")))).toEqual([]);
    expect(await foundWithLibraries(project(LEGACY_BABEL, models("")))).toMatchObject([{ rule: "shadowed-accessor" }]);
  });

  test("Bun leaves a decorated field out, and records no type for a declared one", async () => {
    expect(await foundWithLibraries(project(bun, column("@Column kilos!: number | null;")))).toEqual([]);
    const [finding] = await foundWithLibraries(project(bun, column("@Column declare kilos: number;")));
    expect(finding).toMatchObject({ rule: "invalid-field", severity: "error", message: expect.stringContaining("Bun") });
  });

  test("a nullable column is not judged by a bundler that never loads it", async () => {
    const tools = manifest({ build: "vite build", seed: "bun src/main.ts" }, { vite: "^5.4.0" });
    const installed = { "node_modules/vite/package.json": { name: "vite", version: "5.4.0" } };
    expect(await foundWithLibraries(project({ ...tools, ...installed }, column("@Column kilos!: number | null;")))).toEqual([]);
  });

  test("tsx records no types, so the help does not offer emitDecoratorMetadata", async () => {
    const entity = 'import { Column, Entity } from "typeorm";\n@Entity()\nexport class Hive {\n  @Column() meadow!: string;\n}\n';
    const [finding] = await foundWithLibraries(project(manifest({ start: "tsx src/main.ts" }, { tsx: "^4.19.0" }), entity));
    expect(finding).toMatchObject({ rule: "invalid-field", severity: "error", message: expect.stringContaining("tsx 4") });
    expect(finding.message + finding.help).not.toContain("emitDecoratorMetadata");
  });
});

describe("the compiler setting", () => {
  test("names the compiler, for all files or some", async () => {
    const settings = { compiler: "bun", overrides: [{ files: ["src/old"], compiler: "tsc" }] };
    const files = { ...tsconfig({ target: "ES2020", noEmit: true }), "fieldlint.config.json": settings, "src/old/berth.ts": BERTH };
    expect(await found(files)).toMatchObject([
      { file: "src/berth.ts", severity: "error", message: expect.stringContaining("Bun compiles it (the 'compiler' setting") },
    ]);
  });

  test("yields to classFields", async () => {
    expect(await found({ ...CHECKING, "fieldlint.config.json": { compiler: "bun", classFields: "assign" } })).toEqual([]);
  });

  test("must be a known one", () => {
    expect(refusal(folderWith({ "fieldlint.config.json": { compiler: "bable" }, "a.ts": "" }))).toContain("Did you mean 'babel'?");
  });
});

test("explain shows each compiler and its evidence", () => {
  const cwd = folderWith({ ...SWC_JEST, "src/berth.ts": BERTH });
  const { stdout } = fieldlint(cwd, ["explain", "src/berth.ts", "Berth"]);
  expect(stdout).toMatch(
    /build +tsc \(the script 'build', tsconfig.json\)\n +tests +@swc\/jest \(SWC 1\) \(the script 'test', package.json\)\n +define/,
  );
  const [{ compilers }] = JSON.parse(fieldlint(cwd, ["explain", "src/berth.ts", "Berth", "--format", "json"]).stdout).classes;
  expect(compilers).toMatchObject([
    { name: "tsc", role: "build", doubt: null, fields: { bare: "none", initialized: "assign" } },
    { role: "test", evidence: ["the script 'test'", "package.json"], fields: { bare: "define" } },
  ]);
});
