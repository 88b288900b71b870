// Text only chooses which files to load and which trees to fetch. Each hint errs towards choosing too many,
// and nothing is concluded from one.

const IN_WORDS = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w$]/.test(String.fromCharCode(code))));

function isInWord(text: string, at: number): boolean {
  const code = at >= 0 && at < text.length ? text.charCodeAt(at) : 0;
  return code < IN_WORDS.length && IN_WORDS[code] === 1;
}

/** Whether a stretch of text is no part of a longer word. */
export const isWordAt = (text: string, start: number, length: number): boolean =>
  !isInWord(text, start - 1) && !isInWord(text, start + length);

export function hasWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0 && at < text.length; at = text.indexOf(word, at + 1))
    if (isWordAt(text, at, word.length)) return true;
  return false;
}

const MODULE_SYNTAX = /(?:^|[;}])[ \t]*(?:import\s*[\w{*"']|export\s*[\w{*=])|\bmodule\.exports\b|\bexports\.\w+\s*=|\brequire\(/m;
const GLOBAL_SYNTAX = /\bdeclare\s+(?:global|module)\b|\bexport\s+as\s+namespace\b/;

/** A script, or a module with global declarations, can matter to files that do not import it. */
export const mayAffectGlobals = (text: string): boolean => !MODULE_SYNTAX.test(text) || GLOBAL_SYNTAX.test(text);

const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?(?:\/\*[^*]{0,200}\*\/\s*|\/\/.{0,200}\n\s*){0,3}["'`]([^"'`\n]+)["'`]/g;

export const possibleSpecifiers = (text: string): string[] => Array.from(text.matchAll(SPECIFIER), (match) => match[1]);
