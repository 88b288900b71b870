// Compilers add constructors that forward `...args`, so those do not count. Nor does a mention within a sentence.
const SUPER_CALL = /(^|[{;,])\s*super\((?!\.\.\.\w+\))/m;

/** Whether a class's author gave it a constructor. Reflection shows only required parameters, so the source decides the rest. */
export const hasOwnConstructor = (declaration: Function): boolean => declaration.length > 0 || SUPER_CALL.test(`${declaration}`);
