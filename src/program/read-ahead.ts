// The client waits for each answer before it asks again, so one of the two processes is always idle.
// Here requests for trees are sent ahead, and the client is handed each answer as if it had just asked.
import type { Program } from "typescript/sync";

interface Channel {
  /** Set on Windows, where one pipe serves both ways and a write may wait for a read. */
  pipeFd?: number;
  _msgType: number;
  _msgPayload: Buffer;
  ensureOpen(): void;
  writeTuple(type: number, method: Buffer, payload: string): void;
  readTuple(): void;
}

interface ProgramInternals {
  snapshotId: unknown;
  project: { handle: unknown };
  client: { channel: Channel; apiRequestBinary?: () => Uint8Array | undefined };
}

const REQUEST = 1;
const RESPONSE = 4;
const METHOD = Buffer.from("getSourceFile");
/** So few requests always fit in the pipe, and writing them never waits. */
const WINDOW = 16;

/** Has the client fetch and keep the trees of some files. One that the compiler refuses is left for whoever asks for it. */
export function readAhead(program: Program, files: readonly string[]): void {
  const { snapshotId: snapshot, project, client } = program as unknown as ProgramInternals;
  const { channel } = client;
  if (files.length < 2 || channel.pipeFd !== undefined) return;
  channel.ensureOpen();
  let [sent, answered] = [0, 0];
  try {
    while (answered < files.length) {
      for (; sent < files.length && sent < answered + WINDOW; sent++)
        channel.writeTuple(REQUEST, METHOD, JSON.stringify({ snapshot, project: project.handle, file: files[sent] }));
      channel.readTuple();
      const [file, answer] = [files[answered++], channel._msgPayload];
      if (channel._msgType !== RESPONSE || answer.length === 0) continue;
      client.apiRequestBinary = () => answer;
      program.getSourceFile(file);
    }
  } finally {
    delete client.apiRequestBinary;
    // An answer that is left in the pipe would be taken for that of the next request.
    for (; answered < sent; answered++) channel.readTuple();
  }
}
