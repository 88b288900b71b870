import { isUtf8 } from "node:buffer";

export type Encoding = "utf8" | "utf8-bom" | "utf16le" | "utf16be" | "latin1";

/** A file's text without its byte-order mark. Every offset in a finding counts UTF-16 units of this text. */
export interface SourceText {
  text: string;
  encoding: Encoding;
}

export function decodeSource(bytes: Buffer): SourceText {
  const evenLength = bytes.length & ~1;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { text: bytes.toString("utf16le", 2, evenLength), encoding: "utf16le" };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return { text: Buffer.from(bytes.subarray(2, evenLength)).swap16().toString("utf16le"), encoding: "utf16be" };
  }
  if (!isUtf8(bytes)) return { text: bytes.toString("latin1"), encoding: "latin1" };
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { text: bytes.toString("utf8", 3), encoding: "utf8-bom" };
  return { text: bytes.toString("utf8"), encoding: "utf8" };
}

export function encodeSource({ text, encoding }: SourceText): Buffer {
  switch (encoding) {
    case "utf8-bom":
      return Buffer.from(`\uFEFF${text}`, "utf8");
    case "utf16le":
      return Buffer.from(`\uFEFF${text}`, "utf16le");
    case "utf16be":
      return Buffer.from(`\uFEFF${text}`, "utf16le").swap16();
    default:
      return Buffer.from(text, encoding);
  }
}
