import type { Node, ParseError } from "jsonc-parser";
import { FieldlintError } from "./failure.js";
import { loadJsoncParser } from "./on-demand.js";
import { alternatives, didYouMean, wrongChoice } from "./wording.js";

interface Document {
  text: string;
  shownAs: string;
}

function placeOf({ text, shownAs }: Document, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `${shownAs}:${lines.length}:${lines[lines.length - 1].length + 1}`;
}

/** A value in a JSON file. Reading it as the wrong type fails with its file, line and key. */
export class JsonValue {
  private constructor(
    private readonly document: Document,
    private readonly node: Node,
    private readonly keyPath: string,
    private readonly offset = node.offset,
  ) {}

  /** Comments and trailing commas are allowed, and a file with no value reads as `{}`. */
  static parse(text: string, shownAs: string): JsonValue {
    const { parseTree, printParseErrorCode } = loadJsoncParser();
    const document = { text, shownAs };
    const errors: ParseError[] = [];
    let root: Node | undefined;
    try {
      root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new FieldlintError(`${shownAs}: not valid JSON: it is nested too deeply.`);
    }
    if (errors.length > 0) {
      const [{ error, offset, length }] = errors;
      const problem = printParseErrorCode(error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
      const found = length > 0 ? ` at '${text.slice(offset, offset + Math.min(length, 30))}'` : "";
      throw new FieldlintError(`${placeOf(document, offset)}: not valid JSON: ${problem}${found}.`);
    }
    return new JsonValue(document, root ?? { type: "object", offset: 0, length: 0 }, "");
  }

  /** `file:line:column` of this value's key, or of the value where it has none. */
  get origin(): string {
    return placeOf(this.document, this.offset);
  }

  get label(): string {
    return this.keyPath ? `'${this.keyPath}'` : "the file";
  }

  fail(problem: string): never {
    throw new FieldlintError(`${this.origin}: ${problem}`);
  }

  boolean(): boolean {
    return this.node.type === "boolean" ? this.node.value : this.mismatch("true or false");
  }

  string(): string {
    return this.node.type === "string" && this.node.value.trim() !== "" ? this.node.value : this.mismatch("a string that is not empty");
  }

  oneOf<Choice extends string>(choices: readonly Choice[]): Choice {
    if (this.node.type !== "string") this.mismatch(alternatives(choices));
    return choices.includes(this.node.value) ? this.node.value : this.fail(wrongChoice(this.label, this.node.value, choices));
  }

  list(): JsonValue[] {
    if (this.node.type !== "array") this.mismatch("a list in [ ]");
    return (this.node.children ?? []).map((child, index) => new JsonValue(this.document, child, `${this.keyPath}[${index}]`));
  }

  strings(): string[] {
    return this.list().map((item) => item.string());
  }

  entries(): Map<string, JsonValue> {
    if (this.node.type !== "object") this.mismatch("an object in { }");
    const entries = new Map<string, JsonValue>();
    for (const [key, child] of (this.node.children ?? []).map((property) => property.children ?? [])) {
      const value = new JsonValue(this.document, child, this.keyPath ? `${this.keyPath}.${key.value}` : key.value, key.offset);
      if (entries.has(key.value)) value.fail(`${value.label} is set twice.`);
      entries.set(key.value, value);
    }
    return entries;
  }

  /** An object that has no keys but these. */
  record<Key extends string>(keys: readonly Key[]): Partial<Record<Key, JsonValue>> {
    const entries = this.entries();
    for (const [key, value] of entries) {
      if (!keys.includes(key as Key)) value.fail(`unknown key '${key}'${this.keyPath && ` in ${this.label}`}.${didYouMean(key, keys)}`);
    }
    return Object.fromEntries(entries) as Partial<Record<Key, JsonValue>>;
  }

  missing(key: string): never {
    this.fail(`${this.label} needs the key '${key}'.`);
  }

  private mismatch(expected: string): never {
    const { type, offset, length } = this.node;
    const found =
      type === "object" ? "an object" : type === "array" ? "a list" : this.document.text.slice(offset, offset + Math.min(length, 60));
    this.fail(`${this.label} must be ${expected}, not ${found}.`);
  }
}
