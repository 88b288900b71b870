import { Data } from "./data.js";

// Compilers add constructors that forward `...args`, so those do not count. Nor does a mention within a sentence.
const SUPER_CALL = /[{;,\n]\s*super\((?!\.\.\.\w+\))/;

/** Whether a class or an ancestor has a written constructor. Reflection shows only required parameters, so the source decides the rest. */
export const hasOwnConstructor = (declaration: Function): boolean =>
  declaration !== Data &&
  (declaration.length > 0 || SUPER_CALL.test(`${declaration}`) || hasOwnConstructor(Object.getPrototypeOf(declaration)));
