// The pipes to the compiler, for requests that are sent ahead. The client's own reading and writing take one message at a time.
import fs from "node:fs";

export interface Channel {
  /** Set on Windows, where one pipe serves both ways and a write may wait for a read. */
  pipeFd?: number;
  child: { stdout: { _handle: { setBlocking(blocks: boolean): void; readStop(): void } } };
  readFd: number;
  ensureOpen(): void;
  eofError(): Error;
  writeAllBuf(bytes: Buffer): void;
  requestBytesSync(method: string, payload: unknown): Buffer;
}

export interface Request {
  readonly method: string;
  readonly params: unknown;
}

/** It has no payload if the compiler refused. */
export interface Answer {
  payload?: Buffer;
}

// A message is a MessagePack list of its kind, the method and the payload.
const LIST_OF_THREE = 0x93;
const WIDE_NUMBER = 0xcc;
const SHORT_BYTES = 0xc4;
const LONG_BYTES = 0xc6;
const REQUEST = 1;
const RESPONSE = 4;

/** Answers stay where they were received, so one that is kept holds on to this much. */
const INBOX_BYTES = 1 << 20;
const LEAST_ROOM = 1 << 12;

function encoded({ method, params }: Request): Buffer {
  const json = JSON.stringify(params);
  const length = Buffer.byteLength(json);
  const message = Buffer.allocUnsafe(9 + method.length + length);
  message.set([LIST_OF_THREE, REQUEST, SHORT_BYTES, method.length]);
  const afterMethod = 4 + message.write(method, 4);
  message.write(json, message.writeUInt32BE(length, message.writeUInt8(LONG_BYTES, afterMethod)));
  return message;
}

export class Pipe {
  private inbox = Buffer.alloc(0);
  /** Where the next answer starts in the inbox. */
  private start = 0;
  private received = 0;

  constructor(private readonly channel: Channel) {
    // A paused stream still reads. It would take the answers that come while the event loop runs.
    channel.child.stdout._handle.readStop();
  }

  /** In one write, since each wakes the compiler. */
  send(requests: readonly Request[]): void {
    this.channel.ensureOpen();
    this.channel.writeAllBuf(Buffer.concat(requests.map(encoded)));
  }

  get holdsAnswer(): boolean {
    return this.endOf(this.payloadAt) <= this.received;
  }

  /** Waits for the next answer. */
  take(): Answer {
    while (!this.holdsAnswer) this.receive();
    const { inbox, methodAt, payloadAt } = this;
    const payload = inbox.subarray(payloadAt + 1 + this.widthAt(payloadAt), this.endOf(payloadAt));
    this.start = this.endOf(payloadAt);
    return { payload: inbox[methodAt - 1] === RESPONSE && payload.length > 0 ? payload : undefined };
  }

  receiveWithoutWaiting(): void {
    this.channel.ensureOpen();
    const handle = this.channel.child.stdout._handle;
    handle.setBlocking(false);
    try {
      this.receive();
    } finally {
      handle.setBlocking(true);
    }
  }

  private receive(): void {
    this.makeRoom();
    try {
      const count = fs.readSync(this.channel.readFd, this.inbox, this.received, this.inbox.length - this.received, null);
      if (count === 0) throw this.channel.eofError();
      this.received += count;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
    }
  }

  private makeRoom(): void {
    const { inbox, start, received } = this;
    const end = this.endOf(this.payloadAt);
    const needed = end > received && end < Infinity ? end : received + LEAST_ROOM;
    if (needed <= inbox.length) return;
    this.inbox = Buffer.allocUnsafeSlow(Math.max(INBOX_BYTES, needed - start));
    this.received = inbox.copy(this.inbox, 0, start, received);
    this.start = 0;
  }

  /** The kind may have a marker before it. */
  private get methodAt(): number {
    return this.start + (this.start + 1 < this.received && this.inbox[this.start + 1] === WIDE_NUMBER ? 3 : 2);
  }

  private get payloadAt(): number {
    return this.endOf(this.methodAt);
  }

  /** The marker of a byte string tells whether its length takes one, two or four bytes. */
  private widthAt(at: number): number {
    return at < this.received ? 1 << (this.inbox[at] - SHORT_BYTES) : Infinity;
  }

  /** Where a byte string ends; at infinity while its length has not come. */
  private endOf(at: number): number {
    const width = this.widthAt(at);
    return at + 1 + width <= this.received ? at + 1 + width + this.inbox.readUIntBE(at + 1, width) : Infinity;
  }
}
