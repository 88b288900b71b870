import { isUtf8 } from "node:buffer";
import fs from "node:fs";

export type Encoding = "utf8" | "utf8-bom" | "stray-utf8" | "stray-utf8-bom" | "utf16le" | "utf16be" | "latin1";

/** A file's text without its byte-order mark. Every offset in a finding counts UTF-16 units of this text. */
export interface SourceText {
  text: string;
  encoding: Encoding;
}

/** A byte that is not UTF-8 is kept as a lone surrogate, which no valid text has, so that a fix can write it back. */
const STRAY_BASE = 0xdc00;
const STRAY = /([\udc80-\udcff])/u;
const SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Bytes that are not valid UTF-8: a code page, or UTF-8 into which an editor put a few bytes of one. */
function decodeInvalid(bytes: Buffer): SourceText {
  const latin1 = bytes.toString("latin1");
  let leadOfUtf8 = 0;
  const text = latin1.replace(SEQUENCE_OR_BYTE, (found) => {
    const part = Buffer.from(found, "latin1");
    const isValid = isUtf8(part);
    leadOfUtf8 += isValid ? 1 : -1;
    return isValid ? part.toString() : String.fromCharCode(...[...part].map((byte) => STRAY_BASE + byte));
  });
  if (text.startsWith("\uFEFF")) return { text: text.slice(1), encoding: "stray-utf8-bom" };
  return leadOfUtf8 >= 0 ? { text, encoding: "stray-utf8" } : { text: latin1, encoding: "latin1" };
}

function encodeWithStrays(text: string): Buffer {
  const parts = text.split(STRAY);
  return Buffer.concat(parts.map((part) => (STRAY.test(part) ? Buffer.of(part.charCodeAt(0) - STRAY_BASE) : Buffer.from(part))));
}

/** The text as valid Unicode of the same length. */
export const withoutStrays = (text: string): string =>
  text
    .split(STRAY)
    .map((part, index) => (index % 2 ? "\uFFFD" : part))
    .join("");

export function decodeSource(bytes: Buffer): SourceText {
  const evenLength = bytes.length & ~1;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { text: bytes.toString("utf16le", 2, evenLength), encoding: "utf16le" };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return { text: Buffer.from(bytes.subarray(2, evenLength)).swap16().toString("utf16le"), encoding: "utf16be" };
  }
  if (!isUtf8(bytes)) return decodeInvalid(bytes);
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { text: bytes.toString("utf8", 3), encoding: "utf8-bom" };
  return { text: bytes.toString("utf8"), encoding: "utf8" };
}

/** Nearly every file is plain UTF-8, which Node reads in one step. Any other encoding leaves a mark in that text. */
export function readSource(file: string): SourceText {
  const text = fs.readFileSync(file, "utf8");
  return text.startsWith("\uFEFF") || text.includes("\uFFFD") ? decodeSource(fs.readFileSync(file)) : { text, encoding: "utf8" };
}

export function encodeSource({ text, encoding }: SourceText): Buffer {
  switch (encoding) {
    case "utf8-bom":
      return Buffer.from(`\uFEFF${text}`, "utf8");
    case "stray-utf8":
      return encodeWithStrays(text);
    case "stray-utf8-bom":
      return encodeWithStrays(`\uFEFF${text}`);
    case "utf16le":
      return Buffer.from(`\uFEFF${text}`, "utf16le");
    case "utf16be":
      return Buffer.from(`\uFEFF${text}`, "utf16le").swap16();
    default:
      return Buffer.from(text, encoding);
  }
}
