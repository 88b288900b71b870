import v8 from "node:v8";

/** A later V8 may have dropped the flags, and would say so on standard error. */
const NEWEST_KNOWN_V8 = 14;

const FLAGS = [
  // These optimizations cost more to compile than they save.
  "--max-inlined-bytecode-size=40",
  "--max-inlined-bytecode-size-cumulative=200",
  "--no-turbo-loop-peeling",
  "--no-turbo-inline-array-builtins",
  // Each decision to allocate among the old objects throws optimized code away.
  "--no-allocation-site-pretenuring",
];

/** A check runs thousands of functions for a few seconds. Only the command does this: the API runs in its caller's process. */
export function optimizeForShortRun(): void {
  if (Number.parseInt(process.versions.v8) <= NEWEST_KNOWN_V8) v8.setFlagsFromString(FLAGS.join(" "));
}
