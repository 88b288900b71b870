// Reads the decorators of simple classes from their text, which is far cheaper than fetching the tree.
// It gives up on anything that it might misread.

export interface OutlinedDecorator {
  name: string;
  /** The text between its parentheses. */
  text: string;
  /** Each argument, with the inside of its brackets and strings left out. */
  args: string[];
}

export interface Outlined {
  decorators: OutlinedDecorator[];
  isClass: boolean;
  /** For a field whose declaration is simple: its type, and the first character of its initializer. */
  field?: { type: string; initializer?: string };
}

export interface Outline {
  classes: number;
  decorated: Outlined[];
  /** The module of each name that is imported unchanged. */
  imports: Map<string, string>;
}

const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
/** Words that make a construction do something. A slash or backtick may start text that is not code. */
const NOT_SIMPLE = /[`/#]|\b(?:extends|constructor|this|static|accessor)\b/;
const NAMED_IMPORT = /\bimport\s*\{([^}]*)\}\s*from\s*"(\d+)"/g;
const DECORATOR = /@([\w$]+)(\()?/y;
const SPACE = /\s*/y;
const CLASS_START = /(?:export\s+)?(?:default\s+)?(?:abstract\s+)?class\b/y;
const SIMPLE_FIELD =
  /(?:(?:public|private|protected|readonly)\s+)*[\w$]+[?!]?\s*:\s*([\w$.]+(?:\[\])?|Promise<[\w$.]+(?:\[\])?>)\s*(?:=\s*(\S)|[;}@\w$])/y;

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

/** Reads arguments up to the parenthesis that closes them, and gives the position after it. */
function readArguments(code: string, start: number, args: string[]): number {
  let [depth, current] = [0, ""];
  for (let at = start; at < code.length; at++) {
    const character = code[at];
    if (character === ")" || character === "}" || character === "]") depth--;
    if (depth < 0 || (depth === 0 && character === ",")) {
      if (current.trim()) args.push(current.trim());
      if (depth < 0) return at + 1;
      current = "";
    } else if (depth === 0) current += character;
    if (character === "(" || character === "{" || character === "[") depth++;
  }
  return code.length;
}

function readDecorated(code: string, start: number): { outlined: Outlined; end: number } | undefined {
  const decorators: OutlinedDecorator[] = [];
  let at = start;
  while (code[at] === "@") {
    const match = matchAt(DECORATOR, code, at);
    if (!match?.[2]) return undefined;
    const [open, args] = [DECORATOR.lastIndex, [] as string[]];
    const end = readArguments(code, open, args);
    decorators.push({ name: match[1], text: code.slice(open, end - 1), args });
    at = end + matchAt(SPACE, code, end)![0].length;
  }
  const field = matchAt(SIMPLE_FIELD, code, at);
  return {
    outlined: {
      decorators,
      isClass: matchAt(CLASS_START, code, at) !== null,
      field: field ? { type: field[1], initializer: field[2] } : undefined,
    },
    end: at,
  };
}

/** The outline of a file whose classes have no base, no constructor and no code that uses `this`. */
export function outlineOf(text: string): Outline | undefined {
  if (text.includes(" extends ") || text.includes("constructor(")) return undefined;
  const strings: string[] = [];
  // A string that is followed by a colon may be an option's name, so its text stays.
  const code = text.replace(COMMENT_OR_STRING, (match: string, at: number) => {
    if (match[0] === "/") return " ";
    return /^["'][\w$]+["']\s*:/.test(text.slice(at, at + match.length + 8)) ? match : `"${strings.push(match.slice(1, -1)) - 1}"`;
  });
  if (NOT_SIMPLE.test(code)) return undefined;
  const outline: Outline = {
    classes: code.match(/(?<![.\w$])class\s+[\w$]+\s*(?:[{<]|implements\b)|\bclass\s*\{/g)?.length ?? 0,
    decorated: [],
    imports: new Map(),
  };
  for (const [, names, specifier] of code.matchAll(NAMED_IMPORT))
    for (const name of names.split(",")) outline.imports.set(name.trim(), strings[Number(specifier)]);
  for (let at = code.indexOf("@"); at >= 0;) {
    const read = readDecorated(code, at);
    if (!read) return undefined;
    outline.decorated.push(read.outlined);
    at = code.indexOf("@", read.end);
  }
  return outline;
}
