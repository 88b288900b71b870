import { expect, test } from "vitest";
import { ROW, folderWith } from "../cli/support.js";
import { berthFrom, outcome, overwritten, tsconfig } from "./support.js";

const IDLE_ROW = "export class Row<T> {\n  constructor(_values: Partial<T>) {}\n}\n";
const named = (name, text) => text.replace("class Row", `class ${name}`);
const chain = (length, last) =>
  Object.fromEntries(
    Array.from({ length: length + 1 }, (_, at) => [`base${at || ""}.ts`, at < length ? `export * from "./base${at + 1}";` : last]),
  );

/** Each layout has the class that `Row` names, and a decoy that a careless reading would take for it. */
const LAYOUTS = {
  "a barrel of whole files": (row, decoy) => ({
    "base.ts": 'export * from "./other";\nexport * from "./row";',
    "other.ts": `${decoy.replace("export ", "")}export {};`,
    "row.ts": row,
  }),
  "a renamed export": (row, decoy) => ({ "base.ts": 'export { Line as Row } from "./row";', "row.ts": named("Line", row) + decoy }),
  "a named export beside a whole file": (row, decoy) => ({
    "base.ts": 'export * from "./other";\nexport { Row } from "./row";',
    "other.ts": decoy,
    "row.ts": row,
  }),
  "a local export beside a whole file": (row, decoy) => ({
    "base.ts": `export * from "./other";\n${named("Line", row).replace("export ", "")}export { Line as Row };`,
    "other.ts": decoy,
  }),
  "a barrel with a private class of the name": (row, decoy) => ({
    "base.ts": `${decoy.replace("export ", "")}export * from "./row";`,
    "row.ts": row,
  }),
  "a barrel with a default export of the name": (row, decoy) => ({
    "base.ts": `${decoy.replace("export ", "export default ")}export * from "./row";`,
    "row.ts": row,
  }),
  "a default export that is given the name": (row, decoy) => ({
    "base.ts": 'export { default as Row } from "./row";',
    "row.ts": named("Line", row).replace("export ", "export default ") + decoy,
  }),
  "a namespace with a class of the name": (row, decoy) => ({
    "base.ts": 'export * as other from "./other";\nexport * from "./row";',
    "other.ts": decoy,
    "row.ts": row,
  }),
  "a constant": (row) => ({ "base.ts": `${named("Line", row)}export const Row = Line;` }),
  "barrels in a circle": (row) => ({
    "base.ts": 'export * from "./other";\nexport * from "./row";',
    "other.ts": 'export * from "./base";',
    "row.ts": row,
  }),
  "a long chain of barrels": (row) => chain(12, row),
  "a folder's index": (row) => ({ "base/index.ts": row }),
  "a file beside a folder": (row, decoy) => ({ "base.ts": row, "base/index.ts": decoy }),
  "a .tsx file beside a folder": (row, decoy) => ({ "base.tsx": row, "base/index.ts": decoy }),
  "a folder with a manifest": (row, decoy) => ({ "base/package.json": { main: "row.ts" }, "base/row.ts": row, "base/index.ts": decoy }),
  "a specifier that can only be a folder": (row, decoy) => ({
    "base.ts": 'export * from "./rows/";',
    "rows/index.ts": row,
    "rows.ts": decoy,
  }),
};

const checked = (files) =>
  outcome(folderWith({ "tsconfig.json": tsconfig({ target: "ES2022", jsx: "preserve" }), "berth.ts": berthFrom("./base"), ...files }));

test.each(Object.entries(LAYOUTS))("an import leads to the right class through %s", async (_, layout) => {
  expect(await checked(layout(ROW, IDLE_ROW))).toEqual([overwritten("berth.ts")]);
  expect(await checked(layout(IDLE_ROW, ROW))).toEqual([]);
});
