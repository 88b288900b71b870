import { canSampleMemory } from "./memory.js";
import { runProcess } from "./process.js";

const MAX_MEMORY_RUNS = 3;
const QUOTED_OUTPUT_LENGTH = 1500;

/**
 * Measures each `{ tool, project }` job. Jobs take turns, so that a busy moment slows all alike.
 * Sampling memory costs processor time, so it has runs of its own, which also warm the file cache.
 */
export async function measureInterleaved(jobs, runs) {
  const memoryRounds = await runRounds(jobs, Math.min(runs, MAX_MEMORY_RUNS), { timed: false });
  const timedRounds = await runRounds(jobs, runs, { timed: true });

  return jobs.map((job, index) => {
    const [memoryRuns, timedRuns] = [memoryRounds[index], timedRounds[index]];
    const { files, findings } = timedRuns[0];
    if ([...memoryRuns, ...timedRuns].some((run) => run.files !== files || run.findings !== findings)) {
      throw new Error(`${job.tool.name} gave different results from run to run on ${job.project.name}`);
    }
    const times = timedRuns.map((run) => run.time);
    const memory = canSampleMemory ? median(memoryRuns.map((run) => run.memory)) : undefined;
    return { ...job, files, findings, memory, time: median(times), fastest: Math.min(...times), slowest: Math.max(...times) };
  });
}

async function runRounds(jobs, rounds, mode) {
  const runsByJob = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    console.error(`${mode.timed ? "timed" : "memory"} run ${round + 1} of ${rounds}`);
    for (let turn = 0; turn < jobs.length; turn++) {
      // A different job starts each round, so that none always has the same place.
      const index = (round + turn) % jobs.length;
      runsByJob[index].push(await runVerified(jobs[index], mode));
    }
  }
  return runsByJob;
}

async function runVerified({ tool, project }, mode) {
  const run = await runProcess(tool.args(project, mode), project, { sampleMemory: canSampleMemory && !mode.timed });
  try {
    if (!tool.statuses.includes(run.status)) throw new Error("it ended abnormally");
    return { time: run.time, memory: run.memory, ...tool.verify(run.stdout, project, mode) };
  } catch (error) {
    const output = [run.stderr, run.stdout]
      .map((text) => text.slice(0, QUOTED_OUTPUT_LENGTH))
      .join("\n")
      .trim();
    throw new Error(`${tool.name} did not really run on ${project.name} (exit ${run.status}): ${error.message}\n${output}`, {
      cause: error,
    });
  }
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
