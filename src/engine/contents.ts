import fs from "node:fs";
import { FieldlintError } from "../config/failure.js";
import { type AbsolutePath, enterPath, relativePath } from "../config/paths.js";
import { systemReason } from "../config/wording.js";
import { decodeSource } from "../workspace/source-text.js";
import type { CheckOptions } from "./check-options.js";

/** The files as a check sees them: the disk, under any content that the caller gave. */
export class Contents {
  private readonly given = new Map<AbsolutePath, Buffer | null>();

  constructor(
    private readonly cwd: AbsolutePath,
    contents: CheckOptions["contents"] = {},
  ) {
    for (const [file, content] of Object.entries(contents))
      this.given.set(enterPath(cwd, file), content === null ? null : Buffer.from(content));
  }

  overlays(): Map<AbsolutePath, string | null> {
    return new Map([...this.given].map(([file, bytes]) => [file, bytes && decodeSource(bytes).text]));
  }

  isGiven(file: AbsolutePath): boolean {
    return Boolean(this.given.get(file));
  }

  isHidden(file: AbsolutePath): boolean {
    return this.given.get(file) === null;
  }

  exists(file: AbsolutePath): boolean {
    return this.isGiven(file) || fs.existsSync(file);
  }

  bytesOf(file: AbsolutePath): Buffer {
    try {
      return this.given.get(file) ?? fs.readFileSync(file);
    } catch (error) {
      throw new FieldlintError(`Cannot read '${relativePath(this.cwd, file)}': ${systemReason(error)}.`);
    }
  }
}
