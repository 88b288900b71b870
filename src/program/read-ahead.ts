// Trees are asked for ahead of need, and the client is handed each answer as if it had just asked.
import type { SourceFile } from "typescript/ast";
import type { Program } from "typescript/sync";
import { cached } from "../workspace/memo.js";
import type { Sources } from "../workspace/sources.js";
import { backlogOf, type Job } from "./backlog.js";

interface ProgramInternals {
  snapshotId: unknown;
  project: { handle: unknown };
  client: { apiRequestBinary: () => Uint8Array | undefined };
}

/** The trees of a full window about fill the pipe. */
const CHARACTERS_PER_WEIGHT = 1_500;

export class TreeReader {
  private readonly jobs = new Map<string, Job>();

  constructor(
    private readonly program: Program,
    private readonly sources: Sources,
  ) {}

  /** The trees come in this order, while other work goes on. */
  expect(files: readonly string[]): Job[] {
    const { snapshotId: snapshot, project } = this.program as unknown as ProgramInternals;
    const backlog = backlogOf(this.program);
    if (!backlog) return [];
    const jobFor = (file: string): Job =>
      backlog.add(
        this.program,
        "getSourceFile",
        { snapshot, project: project.handle, file },
        1 + Math.floor(this.sources.text(file).length / CHARACTERS_PER_WEIGHT),
      );
    return files.map((file) => cached(this.jobs, file, () => jobFor(file)));
  }

  fetch(files: readonly string[]): void {
    if (files.length > 1) backlogOf(this.program)?.finish(this.expect(files));
  }

  read(file: string): SourceFile | undefined {
    const { client } = this.program as unknown as ProgramInternals;
    const job = this.jobs.get(file);
    if (job && job.state !== "over") backlogOf(this.program)!.finish([job]);
    if (!job?.answer) return this.program.getSourceFile(file);
    const ask = client.apiRequestBinary;
    client.apiRequestBinary = () => job.answer;
    try {
      // This spares working out the file's path, which the answer has. A tree that is known under another is still reused.
      return this.program.getSourceFileByPath(file as Parameters<Program["getSourceFileByPath"]>[0]);
    } finally {
      client.apiRequestBinary = ask;
      job.answer = undefined;
    }
  }
}
