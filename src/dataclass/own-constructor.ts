// Comments and strings are matched only to be skipped.
const TOKENS = /\/\/.*|\/\*[^]*?\*\/|(["'`])(?:\\[^]|[^\\])*?\1|[{}]|\bsuper\s*\((?!\.\.\.[\w$]+\))/g;
const CONSTRUCTOR_BODY_DEPTH = 2;

/**
 * Whether a class's author gave it a constructor. Reflection shows only required parameters, so the
 * source decides the rest. One that forwards `...args` does not count, since compilers add those.
 */
export function hasOwnConstructor(declaration: Function): boolean {
  let depth = 0;
  for (const [token] of Function.prototype.toString.call(declaration).matchAll(TOKENS)) {
    if (token === "{") depth++;
    if (token === "}") depth--;
    if (token[0] === "s" && depth === CONSTRUCTOR_BODY_DEPTH) return true;
  }
  return declaration.length > 0;
}
