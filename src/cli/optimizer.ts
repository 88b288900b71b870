import v8 from "node:v8";

/** A later V8 may have dropped the flags, and would say so on standard error. */
const NEWEST_KNOWN_V8 = 14;

/**
 * A check runs thousands of functions for a few seconds, so deep inlining costs more to compile than it saves.
 * Only the command does this: the API runs in its caller's process.
 */
export function optimizeForShortRun(): void {
  if (Number.parseInt(process.versions.v8) > NEWEST_KNOWN_V8) return;
  v8.setFlagsFromString(
    "--max-inlined-bytecode-size=40 --max-inlined-bytecode-size-cumulative=200 --no-turbo-loop-peeling --no-turbo-inline-array-builtins --no-allocation-site-pretenuring --semi-space-growth-factor=16",
  );
}
