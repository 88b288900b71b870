const OPERATOR = /[<>]=?\s*[A-Za-z_$([/<\u0080-\uffff]/g;
const AFTER_OPERAND = /(?:[\w$)\]!\u0080-\uffff]|\*\/)(?<!\.length)\s*$/;
const TYPE_ARGUMENTS = /(?<=[\w$])<(?:[^<>;=&()]|=>)*>(?![ \t]*(?!extends\b|implements\b|as\b)[-+\w$])/g;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;
/** A longer line is passed without a closer look, which keeps the search linear. */
const LONGEST_LINE = 500;

/** Whether the start of a line surely ends inside a string or a comment. A slash or a template leaves that open. */
function endsInText(start: string): boolean {
  if (start.includes("${") || start.includes("*/")) return false;
  return /^\s*(?:\/\/|\/\*|\* )/.test(start) || /^[^/`]*?(?:["']|\/\/)/.test(start.replace(STRING, "S"));
}

function isInTypeArguments(line: string, column: number): boolean {
  const blank = (match: string): string => "T".repeat(match.length);
  return line.replace(TYPE_ARGUMENTS, blank).replace(TYPE_ARGUMENTS, blank).replace(TYPE_ARGUMENTS, blank)[column] === "T";
}

/** Whether a text may have `<` or `>` between two values that are not numbers. */
export function hasRelational(text: string): boolean {
  for (const { index } of text.matchAll(OPERATOR)) {
    if (text[index - 1] === "=") continue;
    const start = text.lastIndexOf("\n", index) + 1;
    const end = (text.indexOf("\n", index) + 1 || text.length + 1) - 1;
    if (end - start > LONGEST_LINE) return true;
    const before = text.slice(start, index);
    if (before.trim() !== "" && !AFTER_OPERAND.test(before)) continue;
    if (!endsInText(before) && !isInTypeArguments(text.slice(start, end), index - start)) return true;
  }
  return false;
}
