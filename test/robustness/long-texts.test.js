import { expect, test } from "vitest";
import { BERTH, project } from "../cli/support.js";
import { LONG_TEXTS } from "./monsters.js";
import { report } from "./support.js";

// This class makes the watch list look for every kind of use in the files that import it.
const TICKET = `/** @dataclassTransform { kwOnlyDefault: true, frozenDefault: true, factories: ["create"] } */
export declare class Value {
  constructor(values?: object);
  static create(values: object): any;
}
export class Ticket extends Value {
  declare seat: number;
}
`;

test.each(Object.entries(LONG_TEXTS))("%s is checked, and hides nothing", async (_, make) => {
  const cwd = project({ "berth.ts": `import "./data.js";\n${BERTH}`, "ticket.ts": TICKET, "data.ts": make() });
  expect(await report(cwd)).toEqual({ found: ["berth.ts field-overwritten"], notes: "" });
});
