/** A tool's config as data, with an `Opaque` wherever only running it would tell. */
export type Data = string | number | boolean | null | undefined | RegExp | Opaque | DataList | DataRecord;

export interface DataList {
  kind: "list";
  items: Data[];
}

export interface DataRecord {
  kind: "record";
  /** Reading a value may mean following code, so it waits until it is wanted. */
  entries: Map<string, () => Data>;
  /** It may have other keys. */
  open?: boolean;
}

export interface Opaque {
  kind: "opaque";
  /** The module that the value, or the function that made it, is imported from. */
  module?: string;
  /** What that function was given. */
  args?: Data[];
  /** For a list's item that depends on a condition: all that may stand there. */
  possibly?: Data[];
}

export const OPAQUE: Opaque = { kind: "opaque" };

export const isKind = <Kind extends "list" | "record" | "opaque">(data: Data, kind: Kind): data is Extract<Data, { kind: Kind }> =>
  typeof data === "object" && data !== null && "kind" in data && data.kind === kind;

export function dataOfJson(json: unknown): Data {
  if (Array.isArray(json)) return { kind: "list", items: json.map(dataOfJson) };
  if (typeof json !== "object" || json === null) return json as Data;
  return { kind: "record", entries: new Map(Object.entries(json).map(([key, value]) => [key, () => dataOfJson(value)])) };
}

/** Thrown when an answer depends on something that cannot be read. The message completes "…, because". */
export class Unreadable extends Error {}

/** A part of a config. Asking for what is absent gives nothing; asking for what is opaque throws `Unreadable`. */
export class Config {
  static readonly ABSENT = new Config(undefined, "");

  constructor(
    readonly data: Data,
    /** The file, as messages name it. */
    readonly origin: string,
  ) {}

  get exists(): boolean {
    return this.data !== undefined && this.data !== null;
  }

  get isOpaque(): boolean {
    return isKind(this.data, "opaque");
  }

  get module(): string | undefined {
    return isKind(this.data, "opaque") ? this.data.module : undefined;
  }

  /** The first argument of the imported function that made the value. */
  get argument(): Config {
    return this.part(isKind(this.data, "opaque") ? this.data.args?.[0] : undefined);
  }

  get possibly(): Config[] | undefined {
    return isKind(this.data, "opaque") ? this.data.possibly?.map((one) => this.part(one)) : undefined;
  }

  get isList(): boolean {
    return isKind(this.data, "list");
  }

  at(...keys: string[]): Config {
    const step = (data: Data, key: string): Data => {
      if (isKind(data, "opaque")) return OPAQUE;
      if (!isKind(data, "record")) return undefined;
      const read = data.entries.get(key);
      return read || !data.open ? read?.() : OPAQUE;
    };
    return this.part(keys.reduce(step, this.data));
  }

  /** This, or another where this is absent. */
  or(other: Config): Config {
    return this.exists ? this : other;
  }

  text(): string | undefined {
    const data = this.known();
    return typeof data === "string" || typeof data === "number" ? String(data) : undefined;
  }

  flag(): boolean | undefined {
    const data = this.known();
    return typeof data === "boolean" ? data : undefined;
  }

  /** A regular expression, written as one or as a string. */
  pattern(): RegExp | undefined {
    const data = this.known();
    if (typeof data === "string") return this.compile(data);
    return data instanceof RegExp ? data : undefined;
  }

  /** The items of a list. A single value counts as a list of one. */
  items(): Config[] {
    if (isKind(this.data, "list")) return this.data.items.map((item) => this.part(item));
    return this.exists ? [this] : [];
  }

  texts(): string[] {
    return this.items().flatMap((item) => item.text() ?? []);
  }

  entries(): [string, Config][] {
    const data = this.known();
    if (!isKind(data, "record")) return [];
    return data.open ? this.fail() : [...data.entries].map(([key, read]) => [key, this.part(read())]);
  }

  compile(source: string): RegExp {
    try {
      return new RegExp(source);
    } catch {
      return this.fail();
    }
  }

  fail(): never {
    throw new Unreadable(`'${this.origin}' cannot be read without running it`);
  }

  private known(): Data {
    return this.isOpaque ? this.fail() : this.data;
  }

  private part(data: Data): Config {
    return new Config(data, this.origin);
  }
}

/** The result of reading some settings, or `otherwise` if they cannot be read. */
export function attempt<Result>(read: () => Result, otherwise: (reason: string) => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unreadable) return otherwise(error.message);
    throw error;
  }
}
