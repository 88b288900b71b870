import { ScriptTarget } from "typescript/ast";
import { type Advice, defineCompiler } from "../record.js";

export const FLAG_ADVICE: Advice = {
  assign: 'set "useDefineForClassFields": false in the tsconfig',
  define: 'set "useDefineForClassFields": true in the tsconfig',
};

const fromES2022 = { flag: true, definesFrom: ScriptTarget.ES2022, lowered: { first: "parameters" } } as const;

export const tsc = defineCompiler({
  name: "tsc",
  package: "typescript",
  releases: [
    { since: [6, 0], ...fromES2022, otherwise: "define" },
    { since: [4, 2], ...fromES2022, otherwise: "assign" },
    { since: [0, 0], ...fromES2022, definesFrom: undefined, otherwise: "assign" },
  ],
  unmeasuredFrom: [Infinity, 0],
  advice: FLAG_ADVICE,
});
