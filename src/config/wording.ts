import { getSystemErrorMap } from "node:util";
import { describeError } from "./failure.js";
import { nearest } from "./nearest.js";

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}

/** A sentence, with its leading space, that offers the valid word closest to a wrong one. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const valid = [...candidates];
  const completion = word.length > 2 ? valid.find((candidate) => candidate.startsWith(word)) : undefined;
  const best = nearest(word, valid, 1) ?? completion ?? nearest(word, valid);
  return best === undefined ? "" : ` Did you mean '${best}'?`;
}

export function quoted(names: readonly string[], conjunction = "and"): string {
  const items = names.map((name) => `'${name}'`);
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}` : (items[0] ?? "");
}

export const alternatives = (words: readonly string[]): string => quoted(words, "or");

/** Why `value` cannot be given to `name`, which takes one of `choices`. */
export function wrongChoice(name: string, value: string, choices: readonly string[]): string {
  return `${name} must be ${alternatives(choices)}, not '${value}'.${didYouMean(value, choices)}`;
}

/** The system's reason for a failed file operation, without Node's code and absolute path. */
export function systemReason(error: unknown): string {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? describeError(error);
}
