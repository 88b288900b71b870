import { defineConfig } from "vitest/config";

/** What `npm run test:quick` runs: the tests that need few processes, and a sample of the cases. */
const QUICK = ["test/{sample,floors,first-release,marker-syntax}.test.js", "test/{config,engine,reporters}/*.test.js"];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "quick" ? QUICK : ["test/**/*.test.{js,ts}"],
    // The whole run checks every case, so it needs no sample.
    exclude: mode === "quick" ? [] : ["test/sample.test.js"],
    maxWorkers: "100%",
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
}));
