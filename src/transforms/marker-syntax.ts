import { nearest } from "../config/nearest.js";
import { TRANSFORM_OPTIONS, type TransformOptionName, type TransformOptions } from "../config/transform-options.js";

export const MARKER_TAG = "@dataclassTransform";

interface Span {
  start: number;
  end: number;
}

/** A string, which names a method, or a possibly dotted identifier, which names a function. */
export interface Reference extends Span {
  kind: "string" | "identifier";
  text: string;
}

export interface MarkerFault extends Span {
  message: string;
  help: string;
}

/** Offsets count from the start of the comment. */
export interface ParsedMarker {
  options: TransformOptions<Reference>;
  spans: Partial<Record<TransformOptionName, Span>>;
  faults: MarkerFault[];
}

interface Token extends Span {
  kind: Reference["kind"] | "other";
  text: string;
}

const TOKEN =
  /\s+|\/\/.*|\/\*[^]*?\*\\?\/|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`)|([\p{ID_Start}_$][\p{ID_Continue}$]*(?:\.[\p{ID_Start}_$][\p{ID_Continue}$]*)*)|([\d.]+|[^])/uy;
const SHAPE_HELP = "Write the options as an object literal, such as { kwOnlyDefault: true, fieldSpecifiers: [field] }.";
const ONLY_FUNCTIONS = new Set<string>(["fieldSpecifiers", "derivers"]);
const EXPECTED = { boolean: "true or false", string: "a method name in quotes", list: "a list of names" };

class Malformed extends Error {
  constructor(readonly fault: MarkerFault) {
    super(fault.message);
  }
}

class Parser {
  readonly result: ParsedMarker = { options: {}, spans: {}, faults: [] };
  private token: Token;

  constructor(
    private readonly text: string,
    start: number,
  ) {
    this.token = this.scan(start);
  }

  parseObject(): void {
    this.expect("{");
    while (!this.is("}")) {
      this.parseOption();
      if (!this.is("}")) this.expect(",");
    }
  }

  private parseOption(): void {
    const key = this.token.kind === "other" ? this.unexpected("an option name") : this.take();
    this.expect(":");
    const value = this.is("[") ? this.parseList() : this.parseScalar();
    if (!this.is(",") && !this.is("}")) this.unexpected("',' or '}'");
    const fault = (message: string, help: string): void => void this.result.faults.push({ start: key.start, end: key.end, message, help });
    if (!Object.hasOwn(TRANSFORM_OPTIONS, key.text)) {
      return fault(
        `'${key.text}' is not an option of ${MARKER_TAG}.`,
        `Did you mean '${nearest(key.text, Object.keys(TRANSFORM_OPTIONS))}'?`,
      );
    }
    const name = key.text as TransformOptionName;
    if (this.result.spans[name]) return fault(`'${name}' is given twice.`, "Keep one of them.");
    this.result.spans[name] = { start: key.start, end: key.end };
    const typed = typedValue(name, value);
    const expected = ONLY_FUNCTIONS.has(name) ? "a list of functions, without quotes" : EXPECTED[TRANSFORM_OPTIONS[name]];
    if (typed === undefined) return fault(`'${name}' takes ${expected}.`, "Options are read as written and never evaluated.");
    Object.assign(this.result.options, { [name]: typed });
  }

  private parseList(): Token[] {
    const items: Token[] = [];
    this.expect("[");
    while (!this.is("]")) {
      items.push(this.parseScalar());
      if (!this.is("]")) this.expect(",");
    }
    this.take();
    return items;
  }

  private parseScalar(): Token {
    return this.token.kind === "other" && !/^\d/.test(this.token.text) ? this.unexpected("a value") : this.take();
  }

  private is(punctuation: string): boolean {
    return this.token.kind === "other" && this.token.text === punctuation;
  }

  private expect(punctuation: string): void {
    if (this.is(punctuation)) this.take();
    else this.unexpected(`'${punctuation}'`);
  }

  private unexpected(expected: string): never {
    const { text, start, end } = this.token;
    const found = start === end ? "the end of the comment" : `'${text}'`;
    throw new Malformed({
      start,
      end,
      message: `The options of ${MARKER_TAG} cannot be read: expected ${expected} but found ${found}.`,
      help: SHAPE_HELP,
    });
  }

  private take(): Token {
    const { token } = this;
    this.token = this.scan(token.end);
    return token;
  }

  private scan(from: number): Token {
    TOKEN.lastIndex = from;
    for (let match = TOKEN.exec(this.text); match; match = TOKEN.exec(this.text)) {
      const [, string, identifier, other] = match;
      const span = { start: match.index, end: TOKEN.lastIndex };
      if (string !== undefined) return { kind: "string", text: string.slice(1, -1), ...span };
      if (identifier ?? other) return { kind: identifier ? "identifier" : "other", text: identifier ?? other, ...span };
    }
    return { kind: "other", text: "", start: from, end: from };
  }
}

function typedValue(name: TransformOptionName, value: Token | Token[]): unknown {
  const kind = TRANSFORM_OPTIONS[name];
  if (Array.isArray(value)) {
    const valid = (item: Token): boolean => item.kind === "identifier" || (item.kind === "string" && !ONLY_FUNCTIONS.has(name));
    return kind === "list" && value.every(valid) ? value : undefined;
  }
  if (kind === "boolean") return value.kind === "identifier" && /^(true|false)$/.test(value.text) ? value.text === "true" : undefined;
  return kind === "string" && value.kind === "string" ? value.text : undefined;
}

const blank = (text: string): string => text.replace(/[^\n]/g, " ");

/** Reads the marker in a JSDoc comment. A mention in prose or in a code sample is no marker. */
export function parseMarker(comment: string): ParsedMarker | undefined {
  if (!comment.startsWith("/**")) return undefined;
  // Decoration is blanked, not removed, so that offsets hold.
  const text = comment.replace(/\*+\/$/, "").replace(/^\/\*\*|^[ \t]*\*+/gm, blank);
  const prose = text.replace(/```[^]*?```|`[^`\n]*`/g, blank);
  for (const { index } of prose.matchAll(/(?<!\S)@dataclassTransform(?![\w$])/g)) {
    const start = index + MARKER_TAG.length;
    const rest = text.slice(start);
    if (/^\s*\{(?!@)|^[ \t]*([([]|\w+[ \t]*[:=])/.test(rest)) return parseOptions(text, start);
    const startsLine = /(^|\n)[ \t]*$/.test(prose.slice(0, index));
    if (startsLine || /^[ \t]*($|[\r\n@])/.test(rest)) return { options: {}, spans: {}, faults: [] };
  }
  return undefined;
}

function parseOptions(text: string, start: number): ParsedMarker {
  const parser = new Parser(text, start);
  try {
    parser.parseObject();
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    parser.result.faults.push(error.fault);
  }
  return parser.result;
}
