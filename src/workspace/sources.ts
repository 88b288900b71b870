import path from "node:path";
import { describeError } from "../config/failure.js";
import { LIMITS } from "./limits.js";
import { cached } from "./memo.js";
import { readSource, withoutStrays } from "./source-text.js";

interface Source {
  text: string;
  /** The compiler would read other text from the disk, so it must be given this. */
  differsFromDisk: boolean;
  unreadable?: string;
}

export const isJavaScript = (file: string): boolean => /\.[cm]?jsx?$/.test(file);
export const isDeclarationFile = (file: string): boolean => /\.d\.([^./]+\.)?[cm]?ts$/.test(file);
export const isDependency = (file: string): boolean => file.includes("/node_modules/");
export const isFlow = (file: string, text: string): boolean => isJavaScript(file) && /@flow\b/.test(text.slice(0, 2_000));

/** The path that a relative specifier names. Nearly all are a run of `../` and then names, which needs no general join. */
export function joinSpecifier(importer: string, specifier: string): string {
  let end = importer.lastIndexOf("/");
  let start = specifier.startsWith("./") ? 2 : 0;
  for (; specifier.startsWith("../", start) && end > 0; start += 3) end = importer.lastIndexOf("/", end - 1);
  const rest = specifier.slice(start);
  const joined = `${importer.slice(0, end)}/${rest}`;
  return /(?:^|\/)(?:\.{1,2}(?:\/|$)|$)/.test(rest) ? path.posix.normalize(joined).replace(/\/$/, "") : joined;
}

function hasLines(text: string, least: number): boolean {
  let lines = 1;
  for (let at = text.indexOf("\n"); at >= 0 && lines < least; at = text.indexOf("\n", at + 1)) lines++;
  return lines >= least;
}

function looksMinified(file: string, text: string): boolean {
  if (text.length < LIMITS.minifiedCharacters || text.includes("\r")) return false;
  if (!hasLines(text, text.length / LIMITS.minifiedLineLength)) return true;
  // A minifier leaves the line breaks of template literals, which pull the average down.
  const lengths = isJavaScript(file) ? text.split("\n").map(({ length }) => length) : [];
  const long = lengths.filter((length) => length > LIMITS.minifiedLineLength);
  return long.length >= LIMITS.minifiedLongLines && long.reduce((sum, length) => sum + length) > text.length / 2;
}

function looksBinary(text: string): boolean {
  const start = text.slice(0, 8_000);
  return start.includes("\0") && start.split("\0").length > 4;
}

/** The text of files, read once: from an overlay where there is one, else from the disk. */
export class Sources {
  private readonly read = new Map<string, Source>();
  private readonly obstacles = new Map<string, string | undefined>();
  readonly overlays: ReadonlyMap<string, string | null>;

  constructor(overlays: ReadonlyMap<string, string | null> = new Map()) {
    this.overlays = new Map([...overlays].map(([file, text]) => [file, text?.replace(/^\uFEFF/, "") ?? null]));
  }

  text(file: string): string {
    return (this.read.get(file) ?? this.source(file)).text;
  }

  /** Why a file cannot be checked, if it cannot. */
  obstacle(file: string): string | undefined {
    return cached(this.obstacles, file, () => this.findObstacle(file));
  }

  private findObstacle(file: string): string | undefined {
    const { text, unreadable } = this.source(file);
    if (unreadable) return `it cannot be read (${unreadable})`;
    if (looksBinary(text)) return "it is not text";
    if (text.length > LIMITS.fileCharacters) return `it is longer than ${LIMITS.fileCharacters.toLocaleString("en")} characters`;
    return looksMinified(file, text) ? "it looks minified" : undefined;
  }

  /** The texts that the compiler cannot get from the disk: overlays, and those of `files` in an encoding it misreads. */
  replacements(files: readonly string[]): Record<string, string> {
    const overlaid = [...this.overlays].filter(([, text]) => text !== null).map(([file]) => file);
    const replaced = [...files, ...overlaid].filter((file) => this.source(file).differsFromDisk);
    return Object.fromEntries(replaced.map((file) => [file, withoutStrays(this.text(file))]));
  }

  hidden(): string[] {
    return [...this.overlays].filter(([, text]) => text === null).map(([file]) => file);
  }

  private source(file: string): Source {
    return cached(this.read, file, () => {
      const overlay = this.overlays.get(file);
      if (overlay !== undefined) return { text: overlay ?? "", differsFromDisk: overlay !== null };
      try {
        const { text, encoding } = readSource(file);
        return { text, differsFromDisk: encoding !== "utf8" && encoding !== "utf8-bom" };
      } catch (error) {
        return { text: "", differsFromDisk: false, unreadable: (error as NodeJS.ErrnoException).code ?? describeError(error) };
      }
    });
  }
}
