// Names and code come from the files under check, and must not steer a terminal or a CI runner.

/** Control characters, line separators, marks that reorder text, and the `[` of a runner's `##[command]`. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]|(?<=##(?:vso)?)\[/gu;

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** One line of inert text. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => (character === "\n" ? "\\n" : escape(character)));
}

/** A path that is safe at the start of a line, where GitHub reads `::` as a command. */
export function printablePath(file: string): string {
  return printable(/^\s*::/.test(file) ? `./${file}` : file);
}

export function printablePlace({ file, line, column }: { file: string; line: number; column: number }): string {
  return `${printablePath(file)}:${line}:${column}`;
}

/** JSON that is inert when printed and parses back to the same value. */
export function printableJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2).replace(UNSAFE, (character) => (character === "\n" ? character : escape(character)))}\n`;
}
