import { misspelt } from "../config/nearest.js";

export const DIRECTIVES = ["fieldlint-disable-next-line", "fieldlint-disable-line", "fieldlint-disable", "fieldlint-enable"] as const;

export interface Word {
  text: string;
  start: number;
  end: number;
}

export interface Directive {
  /** One of `DIRECTIVES`, or an attempt at one. */
  keyword: Word;
  /** With none, the directive is about every rule. */
  rules: Word[];
}

/** Reads a whole comment that starts at `offset`. A comment that only mentions fieldlint gives nothing. */
export function parseDirective(comment: string, offset = 0): Directive | undefined {
  const body = comment.startsWith("/*") ? comment.replace(/\*\/$/, "") : comment;
  const opening = /^\/[/*][\s/*]*/.exec(body)?.[0].length ?? 0;
  const words: Word[] = [];
  for (const { 0: text, index } of body.slice(opening).matchAll(/[^\s,:*]+/g)) {
    // Editors turn `--` into a dash.
    if (/^(?:--|[-\u2013\u2014]$)/.test(text)) break;
    words.push({ text, start: offset + opening + index, end: offset + opening + index + text.length });
  }
  const [keyword, ...rules] = words;
  if (!keyword?.text.startsWith("fieldlint-")) return undefined;
  const isAttempt = /^fieldlint-(?:disable|enable|ignore)/.test(keyword.text) || misspelt(keyword.text, DIRECTIVES) !== undefined;
  return isAttempt ? { keyword, rules } : undefined;
}
