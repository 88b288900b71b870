import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/**/*.test.{js,ts}"], maxWorkers: "100%", testTimeout: 180_000, hookTimeout: 300_000 },
});
