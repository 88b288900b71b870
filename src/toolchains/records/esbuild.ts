// esbuild, and the tools that are or were built on it.
import { ScriptTarget } from "typescript/ast";
import { defineCompiler } from "../record.js";
import { FLAG_ADVICE } from "./typescript.js";

const followsTsconfig = { flag: true, definesFrom: ScriptTarget.ES2022 } as const;
const current = { ...followsTsconfig, always: { decoratorMetadata: "never" } } as const;
const assignsParameters = { ...current, define: { parameter: "assign" } } as const;
const early = { ...assignsParameters, lowered: { first: "parameters" }, otherwise: "assign" } as const;

export const esbuild = defineCompiler({
  name: "esbuild",
  package: "esbuild",
  releases: [
    { since: [0, 28], ...current, otherwise: "define" },
    { since: [0, 22], ...current, define: { parameter: undefined }, otherwise: "define" },
    { since: [0, 18], ...assignsParameters, otherwise: "define" },
    { since: [0, 14], ...early },
  ],
  unmeasuredFrom: [0, 29],
  advice: FLAG_ADVICE,
});

export const tsx = defineCompiler({
  name: "tsx",
  package: "tsx",
  releases: [{ since: [4, 0], ...current, define: { parameter: undefined }, otherwise: "define" }],
  unmeasuredFrom: [5, 0],
  advice: FLAG_ADVICE,
});

export const vite = defineCompiler({
  name: "Vite",
  package: "vite",
  releases: [
    { since: [8, 0], ...followsTsconfig, otherwise: "assign", withoutTsconfig: "define", always: { accessorKeyword: true } },
    { since: [7, 0], ...current, define: { parameter: undefined }, otherwise: "assign" },
    { since: [4, 0, 1], ...assignsParameters, otherwise: "assign" },
    { since: [3, 0], ...assignsParameters, definesFrom: undefined, otherwise: "define" },
    { since: [2, 9], ...assignsParameters, definesFrom: undefined, otherwise: "assign" },
  ],
  unmeasuredFrom: [9, 0],
  advice: FLAG_ADVICE,
});
