// The client waits for each answer before it asks again, so one of the two processes is always idle.
// Here requests whose answers will be needed are sent ahead, and the compiler works on them while the model is built.
import type { API, Program } from "typescript/sync";
import { memoize } from "../workspace/memo.js";
import { type Channel, Pipe, type Request } from "./pipe.js";

type Asker = API | Program;

export interface Job extends Request {
  readonly asker: Asker;
  /** How much of the window it takes. */
  readonly weight: number;
  state: "waiting" | "sent" | "over";
  /** None if the compiler refused, which is left for whoever asks again to find. */
  answer?: Buffer;
}

/** So few requests always fit in the pipe, and writing them never waits. Any other question waits until they are answered. */
export const WINDOW = 32;
/** Milliseconds between looks at the pipe. */
const PAUSE = 0.7;

export class Backlog {
  private readonly pipe: Pipe;
  private waiting: Job[] = [];
  private next = 0;
  private readonly sent: Job[] = [];
  private load = 0;
  private lastFilled = 0;

  constructor(channel: Channel) {
    this.pipe = new Pipe(channel);
    const request = channel.requestBytesSync.bind(channel);
    channel.requestBytesSync = (method, payload) => {
      // An answer that is left in the pipe would be taken for that of this request.
      while (this.sent.length > 0) this.readOne();
      return request(method, payload);
    };
  }

  add(asker: Asker, method: string, params: unknown, weight: number): Job {
    const job: Job = { asker, method, params, weight, state: "waiting", answer: undefined };
    this.waiting.push(job);
    return job;
  }

  /** Takes the answers that are there and gives the compiler more to do. Long stretches of other work call this now and then. */
  advance(): void {
    if (this.next === this.waiting.length || (this.sent.length > 0 && performance.now() - this.lastFilled < PAUSE)) return;
    if (this.sent.length > 0) this.pipe.receiveWithoutWaiting();
    while (this.sent.length > 0 && this.pipe.holdsAnswer) this.readOne();
    this.fill();
  }

  /** Waits for some jobs, ahead of the others. */
  finish(jobs: readonly Job[]): void {
    for (let next = 0; next < jobs.length;) {
      while (jobs[next].state === "waiting" && this.load >= WINDOW) this.readOne();
      next = this.sendFrom(jobs, next);
    }
    for (const job of jobs) while (job.state === "sent") this.readOne();
    if (this.load <= WINDOW / 2) this.fill();
  }

  /** Asks a question that takes long, and does as many chores as fit in until the answer is there. */
  askDuring(asker: Asker, request: Request, chores: Iterable<unknown>): Buffer | undefined {
    // A long request fills the pipe, and the compiler reads on only once its answers are taken.
    while (this.sent.length > 0) this.readOne();
    const job: Job = { asker, method: request.method, params: request.params, weight: WINDOW, state: "waiting", answer: undefined };
    this.sendFrom([job], 0);
    let lastLook = performance.now();
    for (const _ of chores) {
      if (job.state === "over" || this.pipe.holdsAnswer) break;
      if (performance.now() - lastLook < PAUSE) continue;
      this.pipe.receiveWithoutWaiting();
      lastLook = performance.now();
    }
    while (job.state === "sent") this.readOne();
    return job.answer;
  }

  drop(program: Program): void {
    this.waiting = this.waiting.filter((job) => job.state === "waiting" && job.asker !== program);
    this.next = 0;
  }

  private fill(): void {
    this.next = this.sendFrom(this.waiting, this.next);
    this.lastFilled = performance.now();
  }

  /** Sends as many as the window takes, and tells where it stopped. */
  private sendFrom(jobs: readonly Job[], first: number): number {
    const batch: Job[] = [];
    let [next, load] = [first, this.load];
    for (; next < jobs.length && (jobs[next].state !== "waiting" || load < WINDOW); next++) {
      const job = jobs[next];
      if (job.state !== "waiting" || batch.includes(job)) continue;
      load += job.weight;
      batch.push(job);
    }
    // The stack may overflow here, and a job that only passed for sent would be waited for without end.
    if (batch.length > 0) this.pipe.send(batch);
    for (const job of batch) {
      job.state = "sent";
      this.sent.push(job);
    }
    this.load = load;
    return next;
  }

  private readOne(): void {
    const { payload } = this.pipe.take();
    const job = this.sent.shift()!;
    this.load -= job.weight;
    job.state = "over";
    job.answer = payload;
  }
}

const ofChannel = memoize((channel: Channel) => (channel.pipeFd === undefined ? new Backlog(channel) : undefined));

/** The backlog of a compiler, where requests can be sent ahead. */
export const backlogOf = (asker: Asker): Backlog | undefined =>
  ofChannel((asker as unknown as { client: { channel: Channel } }).client.channel);

/** A method of the client, as the steps of its exchange with the compiler. */
export type Exchange<Result> = Generator<Request, Result, unknown>;

/** The result of an exchange, with chores done while the compiler works. Nothing if it must be had in the plain way. */
export function exchangeDuring<Result>(api: API, exchange: Exchange<Result>, chores: Iterable<unknown>): Result | undefined {
  const backlog = backlogOf(api);
  if (!backlog) return undefined;
  let step = exchange.next();
  while (!step.done) {
    const answer = backlog.askDuring(api, step.value, chores);
    if (!answer) return undefined;
    step = exchange.next(JSON.parse(answer.toString()));
  }
  return step.value;
}
