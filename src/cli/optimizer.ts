import v8 from "node:v8";

/** A later V8 may have dropped the flags, and would say so on standard error. */
const NEWEST_KNOWN_V8 = 14;

/**
 * The optimizer may be at work on another thread while these change, so each must be one that it reads once for a function.
 * It reads `--max-inlined-bytecode-size` twice, and aborts the process if the two readings disagree.
 */
export const SHORT_RUN_FLAGS: readonly string[] = [
  // These optimizations cost more to compile than they save. The smallest functions are still inlined.
  "--max-inlined-bytecode-size-cumulative=0",
  "--no-turbo-inline-array-builtins",
  "--no-turbo-loop-peeling",
  // Each decision to allocate among the old objects throws optimized code away.
  "--no-allocation-site-pretenuring",
];

/** A check runs thousands of functions for a few seconds. Only the command does this: the API runs in its caller's process. */
export function optimizeForShortRun(): void {
  // Under other flags, Node compiles its own modules anew instead of using the code that it ships.
  process.getBuiltinModule("node:child_process");
  if (Number.parseInt(process.versions.v8) <= NEWEST_KNOWN_V8) v8.setFlagsFromString(SHORT_RUN_FLAGS.join(" "));
}
