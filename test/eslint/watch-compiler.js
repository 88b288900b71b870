// Preloaded into ESLint's process. Records the compilers started and the programs loaded, in `compiler.json`.
import childProcess from "node:child_process";
import fs from "node:fs";
import { Snapshot } from "../../dist/compiler/sync.js";

const record = { pids: [], loads: 0 };

const { spawn } = childProcess;
childProcess.spawn = (...args) => {
  const child = spawn(...args);
  record.pids.push(child.pid);
  return child;
};

const { create } = Snapshot;
Snapshot.create = function (...args) {
  record.loads++;
  return create.apply(this, args);
};

process.on("exit", () => fs.writeFileSync("compiler.json", JSON.stringify(record)));
