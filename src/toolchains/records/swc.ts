// SWC, and the tools that drive it.
import { ScriptTarget } from "typescript/ast";
import { defineCompiler } from "../record.js";
import { FLAG_ADVICE } from "./typescript.js";

const turn = (state: boolean): string => `set jsc.transform.useDefineForClassFields to ${state} in SWC's options`;

export const swc = defineCompiler({
  name: "SWC",
  package: "@swc/core",
  releases: [
    { since: [1, 16], flag: true, otherwise: "define", lowered: { first: "parameters" }, compilesJavaScript: true },
    { since: [1, 8], flag: true, otherwise: "define", define: { first: undefined }, compilesJavaScript: true },
    { since: [1, 4], flag: true, otherwise: "define", define: { first: "parameters" }, compilesJavaScript: true },
  ],
  unmeasuredFrom: [2, 0],
  advice: { assign: turn(false), define: turn(true) },
});

/** `@swc-node/register` and `ts-node --swc`, which work out SWC's options from the tsconfig. */
export const swcWithTsconfig = defineCompiler({
  name: "@swc-node/register",
  package: "@swc-node/register",
  releases: [{ since: [1, 12], flag: true, definesFrom: ScriptTarget.ES2022, otherwise: "assign", lowered: { first: "parameters" } }],
  unmeasuredFrom: [2, 0],
  advice: FLAG_ADVICE,
});

/** The defaults of Nest's swc builder. */
export const nestSwc = defineCompiler({
  name: "Nest CLI",
  package: "@nestjs/cli",
  releases: [{ since: [10, 0], flag: false, otherwise: "assign", always: { decoratorMetadata: true } }],
  unmeasuredFrom: [13, 0],
});

export const nextWebpack = defineCompiler({
  name: "Next.js",
  package: "next",
  releases: [
    { since: [15, 0], flag: true, otherwise: "assign", define: { first: undefined }, compilesJavaScript: true },
    { since: [13, 0], flag: true, otherwise: "assign", always: { first: "parameters" }, compilesJavaScript: true },
    // It defines an initialized field for the server, and assigns it for the browser.
    { since: [12, 0], flag: true, otherwise: "assign", always: { first: "parameters" }, assign: { initialized: undefined } },
  ],
  unmeasuredFrom: [17, 0],
  advice: FLAG_ADVICE,
});

export const nextTurbopack = defineCompiler({
  name: "Next.js",
  package: "next",
  releases: [{ since: [16, 0], flag: false, otherwise: "define", always: { first: "parameters" } }],
  unmeasuredFrom: [17, 0],
  advice: { assign: 'pass --webpack to next, with "useDefineForClassFields": false in the tsconfig' },
});
