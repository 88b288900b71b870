// Compiling fieldlint's code takes much of a short run. Node's own cache needs Node 22, and leaves out the functions' bodies.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

/** Where the numbers before the code start. V8 itself checks only the length of the source, and trusts the code. */
enum Header {
  sourceSum = 0,
  codeSum = 4,
  milliseconds = 8,
  end = 12,
}

const OTHERS_MAY_WRITE = 0o022;

/** What is read from the folder is run, so it must be the user's alone. */
function privateFolder(): string | undefined {
  const user = process.getuid?.();
  const folder = path.join(process.env.NODE_COMPILE_CACHE || os.tmpdir(), `fieldlint-code-${user ?? "cache"}`);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = fs.lstatSync(folder);
  // Windows has no such owners and modes, and gives each user a temporary folder.
  return user === undefined || (stats.isDirectory() && stats.uid === user && !(stats.mode & OTHERS_MAY_WRITE)) ? folder : undefined;
}

/** A run is only slower for a cache that cannot be read or written. */
function ifPossible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A script whose compiled code is kept between runs. */
export class CachedScript {
  private readonly script: Script;
  private readonly sourceSum: number;
  private readonly cacheFile?: string;
  /** How long the run took whose code was reused. */
  private readonly keptAfter: number;

  constructor(file: string) {
    const source = fs.readFileSync(file);
    this.sourceSum = crc32(source);
    const folder = process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : ifPossible(privateFolder);
    this.cacheFile = folder && path.join(folder, `${process.version}-${process.arch}-${crc32(file).toString(16)}`);
    const kept = ifPossible(() => this.read());
    this.script = new Script(source.toString(), { filename: file, cachedData: kept?.subarray(Header.end) });
    this.keptAfter = kept && !this.script.cachedDataRejected ? kept.readUInt32LE(Header.milliseconds) : 0;
  }

  run(): unknown {
    return this.script.runInThisContext();
  }

  /** Only the functions that ran are compiled, so a far longer run has more to keep. */
  keepCode(): void {
    const { cacheFile } = this;
    const milliseconds = Math.ceil(performance.now());
    if (cacheFile === undefined || milliseconds < 2 * this.keptAfter) return;
    const code = this.script.createCachedData();
    const header = Buffer.alloc(Header.end);
    header.writeUInt32LE(this.sourceSum, Header.sourceSum);
    header.writeUInt32LE(crc32(code), Header.codeSum);
    header.writeUInt32LE(milliseconds, Header.milliseconds);
    const draft = `${cacheFile}.${process.pid}`;
    ifPossible(() => {
      fs.writeFileSync(draft, Buffer.concat([header, code]), { mode: 0o600 });
      fs.renameSync(draft, cacheFile);
    });
    ifPossible(() => fs.rmSync(draft, { force: true }));
  }

  private read(): Buffer | undefined {
    if (this.cacheFile === undefined) return undefined;
    const kept = fs.readFileSync(this.cacheFile);
    const isSound =
      kept.readUInt32LE(Header.sourceSum) === this.sourceSum && kept.readUInt32LE(Header.codeSum) === crc32(kept.subarray(Header.end));
    return isSound ? kept : undefined;
  }
}
