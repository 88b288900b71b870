// The client waits for each answer before it asks again, so one of the two processes is always idle.
// Here requests whose answers will be needed are sent ahead, and the compiler works on them while the model is built.
import fs from "node:fs";
import type { Program } from "typescript/sync";
import { memoize } from "../workspace/memo.js";

interface Channel {
  /** Set on Windows, where one pipe serves both ways and a write may wait for a read. */
  pipeFd?: number;
  child: { stdout: { _handle: { setBlocking(blocks: boolean): void } } };
  readFd: number;
  readBuf: Buffer;
  readBufPos: number;
  readBufLen: number;
  _msgType: number;
  _msgPayload: Buffer;
  ensureOpen(): void;
  getMethodBuf(method: string): Buffer;
  writeTuple(type: number, method: Buffer, payload: string): void;
  readTuple(): void;
  requestBytesSync(method: string, payload: unknown): Buffer;
}

export interface Job {
  readonly program: Program;
  readonly method: string;
  readonly params: unknown;
  /** How much of the window it takes. */
  readonly weight: number;
  state: "waiting" | "sent" | "over";
  /** None if the compiler refused, which is left for whoever asks again to find. */
  answer?: Buffer;
}

const REQUEST = 1;
const RESPONSE = 4;
/** So few requests always fit in the pipe, and writing them never waits. */
export const WINDOW = 16;
/** Milliseconds between looks at the pipe. */
const PAUSE = 1.5;
/** Room for all that a pipe holds, and for most answers that come in parts. */
const INBOX_BYTES = 1 << 20;

/** Where a MessagePack byte string ends. Its marker tells whether its length takes one, two or four bytes. */
function endOfBytes(buffer: Buffer, at: number, limit: number): number {
  const width = at < limit ? 1 << (buffer[at] - 0xc4) : Infinity;
  return at + 1 + width <= limit ? at + 1 + width + buffer.readUIntBE(at + 1, width) : Infinity;
}

/** An answer is a list of its kind, the method and the payload. The kind may have a marker before it. */
function holdsAnswer({ readBuf: buffer, readBufPos: start, readBufLen: limit }: Channel): boolean {
  const method = start + (buffer[start + 1] === 0xcc ? 3 : 2);
  return endOfBytes(buffer, endOfBytes(buffer, method, limit), limit) <= limit;
}

export class Backlog {
  private waiting: Job[] = [];
  private next = 0;
  private readonly sent: Job[] = [];
  private load = 0;
  private lastFilled = 0;

  constructor(private readonly channel: Channel) {
    channel.readBuf = Buffer.allocUnsafe(INBOX_BYTES);
    const request = channel.requestBytesSync.bind(channel);
    channel.requestBytesSync = (method, payload) => {
      // An answer that is left in the pipe would be taken for that of this request.
      this.readAll();
      return request(method, payload);
    };
  }

  add(program: Program, method: string, params: unknown, weight = 1): Job {
    const job: Job = { program, method, params, weight, state: "waiting", answer: undefined };
    this.waiting.push(job);
    return job;
  }

  /** Takes the answers that are there and gives the compiler more to do. Long stretches of other work call this now and then. */
  advance(): void {
    if (this.next === this.waiting.length || (this.sent.length > 0 && performance.now() - this.lastFilled < PAUSE)) return;
    if (this.sent.length > 0) this.takeWhatIsThere();
    while (this.sent.length > 0 && holdsAnswer(this.channel)) this.readOne();
    this.fill();
  }

  /** Waits for some jobs, ahead of the others. */
  finish(jobs: readonly Job[]): void {
    for (const job of jobs) {
      while (job.state === "waiting" && this.load >= WINDOW) this.readOne();
      if (job.state === "waiting") this.send(job);
    }
    for (const job of jobs) while (job.state === "sent") this.readOne();
    if (this.load <= WINDOW / 2) this.fill();
  }

  drop(program: Program): void {
    this.waiting = this.waiting.filter((job) => job.state === "waiting" && job.program !== program);
    this.next = 0;
  }

  private fill(): void {
    for (; this.next < this.waiting.length && this.load < WINDOW; this.next++)
      if (this.waiting[this.next].state === "waiting") this.send(this.waiting[this.next]);
    this.lastFilled = performance.now();
  }

  private send(job: Job): void {
    const { channel } = this;
    channel.ensureOpen();
    channel.writeTuple(REQUEST, channel.getMethodBuf(job.method), JSON.stringify(job.params));
    job.state = "sent";
    this.sent.push(job);
    this.load += job.weight;
  }

  private takeWhatIsThere(): void {
    const { channel } = this;
    channel.ensureOpen();
    const pipe = channel.child.stdout._handle;
    channel.readBufLen = channel.readBuf.copy(channel.readBuf, 0, channel.readBufPos, channel.readBufLen);
    channel.readBufPos = 0;
    pipe.setBlocking(false);
    try {
      channel.readBufLen += fs.readSync(channel.readFd, channel.readBuf, channel.readBufLen, INBOX_BYTES - channel.readBufLen, null);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
    } finally {
      pipe.setBlocking(true);
    }
  }

  private readAll(): void {
    while (this.sent.length > 0) this.readOne();
  }

  private readOne(): void {
    const { channel } = this;
    channel.readTuple();
    const job = this.sent.shift()!;
    this.load -= job.weight;
    job.state = "over";
    if (channel._msgType === RESPONSE && channel._msgPayload.length > 0) job.answer = channel._msgPayload;
  }
}

const ofChannel = memoize((channel: Channel) => (channel.pipeFd === undefined ? new Backlog(channel) : undefined));

/** The backlog of a program's compiler, where requests can be sent ahead. */
export const backlogOf = (program: Program): Backlog | undefined =>
  ofChannel((program as unknown as { client: { channel: Channel } }).client.channel);
