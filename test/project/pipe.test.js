import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Backlog } from "../../src/program/backlog.ts";
import { openCompiler } from "../../src/program/compiler.ts";
import { ConfigReader } from "../../src/program/config-reader.ts";
import { Pipe } from "../../src/program/pipe.ts";
import { folderWith } from "../cli/support.js";

const [RESPONSE, ERROR] = [4, 5];

function asBytes(content) {
  const width = content.length < 2 ** 8 ? 1 : content.length < 2 ** 16 ? 2 : 4;
  const header = Buffer.alloc(1 + width, 0xc4 + Math.log2(width));
  header.writeUIntBE(content.length, 1, width);
  return Buffer.concat([header, content]);
}

const message = ({ kind, isWide, payload }) =>
  Buffer.concat([Buffer.from(isWide ? [0x93, 0xcc, kind] : [0x93, kind]), asBytes(Buffer.from("getSourceFile")), asBytes(payload)]);

/** A file stands in for the compiler's output, so that the test decides how much has arrived. */
function pipeOnFile() {
  const file = path.join(folderWith({ output: "" }), "output");
  const readFd = fs.openSync(file, "r");
  onTestFinished(() => fs.closeSync(readFd));
  const child = { stdout: { _handle: { setBlocking() {}, readStop() {} } } };
  const channel = { readFd, child, ensureOpen() {}, eofError: () => new Error("Unexpected EOF") };
  return { channel, pipe: new Pipe(channel), arrive: (bytes) => fs.appendFileSync(file, bytes) };
}

const answer = fc.record({
  kind: fc.constantFrom(RESPONSE, RESPONSE, ERROR),
  isWide: fc.boolean(),
  payload: fc
    .tuple(fc.constantFrom(0, 1, 255, 256, 65_535, 65_536, 700_000, 2 ** 20 - 30, 1_500_000), fc.uint8Array({ minLength: 1 }))
    .map(([length, pattern]) => Buffer.alloc(length, pattern)),
});

test("answers of any size come out whole and stay so, wherever their bytes were cut", () => {
  const property = fc.property(fc.array(fc.tuple(answer, fc.nat(24)), { minLength: 1, maxLength: 6 }), (sent) => {
    const { pipe, arrive } = pipeOnFile();
    const taken = sent.map(([one, wanted]) => {
      const bytes = message(one);
      const cut = Math.min(wanted, bytes.length - 1);
      arrive(bytes.subarray(0, cut));
      if (cut > 0) pipe.receiveWithoutWaiting();
      expect(pipe.holdsAnswer).toBe(false);
      arrive(bytes.subarray(cut));
      return pipe.take().payload;
    });
    sent.forEach(([{ kind, payload }], index) =>
      expect(taken[index]?.equals(payload)).toBe(kind === RESPONSE && payload.length > 0 ? true : undefined),
    );
  });
  fc.assert(property, { seed: 10, numRuns: 40 });
});

test("answers that arrive together are taken in turn", () => {
  const { pipe, arrive } = pipeOnFile();
  const payloads = ["a", "b", "c"].map((letter) => Buffer.alloc(600_000, letter));
  arrive(Buffer.concat(payloads.map((payload) => message({ kind: RESPONSE, payload }))));
  expect(payloads.map((payload) => pipe.take().payload.equals(payload))).toEqual([true, true, true]);
});

test("a compiler that ends in the middle of an answer is reported", () => {
  const { pipe, arrive } = pipeOnFile();
  arrive(message({ kind: RESPONSE, payload: Buffer.alloc(100) }).subarray(0, 50));
  expect(() => pipe.take()).toThrow("Unexpected EOF");
});

test("a request that could not be sent is not waited for, and can be sent later", () => {
  const { channel, arrive } = pipeOnFile();
  const writeAllBuf = vi
    .fn(() => arrive(message({ kind: RESPONSE, payload: Buffer.from("tree") })))
    .mockImplementationOnce(() => {
      throw new RangeError("Maximum call stack size exceeded");
    });
  const backlog = new Backlog({ ...channel, writeAllBuf, requestBytesSync() {} });
  const job = backlog.add({}, "getSourceFile", {}, 1);
  expect(() => backlog.finish([job])).toThrow(RangeError);
  backlog.finish([job]);
  expect(job.answer.toString()).toBe("tree");
});

test("an answer that comes while the event loop runs stays in the pipe", async () => {
  const cwd = folderWith({ "tsconfig.json": {}, "a.ts": "" });
  const api = openCompiler(cwd);
  onTestFinished(() => api.close());
  const reader = new ConfigReader(api);
  reader.expect(`${cwd}/tsconfig.json`);
  await setTimeout(1_000);
  // Checked first, since an answer that Node took would be waited for without end.
  expect(api.client.channel.child.stdout.readableLength).toBe(0);
  expect(reader.parse(`${cwd}/tsconfig.json`).fileNames).toEqual([`${cwd}/a.ts`]);
});
