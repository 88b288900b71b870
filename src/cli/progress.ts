const QUIET_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = "\r\u001b[K";

/** A line that counts files, shown on a terminal once a run has taken long enough to need one. */
export class Progress {
  private nextDraw: number;
  private isShown = false;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, "isTTY" | "write">,
    private readonly now: () => number = Date.now,
  ) {
    this.nextDraw = stream.isTTY && process.env.TERM !== "dumb" ? now() + QUIET_MILLISECONDS : Infinity;
  }

  update(done: number, total: number): void {
    if (this.now() < this.nextDraw) return;
    this.nextDraw = this.now() + REDRAW_MILLISECONDS;
    this.isShown = true;
    this.stream.write(`${ERASE_LINE}Checking ${done} of ${total} files`);
  }

  clear(): void {
    if (this.isShown) this.stream.write(ERASE_LINE);
    this.isShown = false;
  }
}
