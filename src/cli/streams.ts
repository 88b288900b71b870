import { FieldlintError } from "../config/failure.js";
import { systemReason } from "../config/wording.js";
import { PLAIN, loadColours, type Palette } from "../reporters/palette.js";
import { printable } from "../reporters/printable.js";

const ignore = (): void => {};

/** Resolves once the system has taken everything, so that exiting afterwards cuts nothing off. */
export function write(stream: NodeJS.WriteStream, content: string | Buffer): Promise<void> {
  if (content.length === 0) return Promise.resolve();
  // The callback below gets each error too. With no listener, Node would crash on it.
  if (!stream.listeners("error").includes(ignore)) stream.on("error", ignore);
  return new Promise((resolve, reject) => {
    stream.write(content, (error?: NodeJS.ErrnoException | null) => {
      // A reader such as `head` may stop early, and a broken stderr leaves nowhere to complain.
      if (!error || error.code === "EPIPE" || stream === process.stderr) resolve();
      else reject(new FieldlintError(`Cannot write the report: ${systemReason(error)}.`));
    });
  });
}

export function tell(label: string, messages: readonly string[]): Promise<void> {
  return messages.length === 0
    ? Promise.resolve()
    : write(process.stderr, messages.map((message) => `${label}: ${printable(message)}\n`).join(""));
}

export async function readStandardInput(): Promise<Buffer> {
  if (process.stdin.isTTY) throw new FieldlintError("--stdin-filename reads standard input, but nothing is piped in.");
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export function wantsColour(isTerminal: boolean, { NO_COLOR, FORCE_COLOR, TERM }: NodeJS.ProcessEnv): boolean {
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return isTerminal && TERM !== "dumb";
}

export async function paletteFor(stream: NodeJS.WriteStream, chosen: boolean | undefined): Promise<Palette> {
  return (chosen ?? wantsColour(stream.isTTY, process.env)) ? loadColours() : PLAIN;
}
