import path from "node:path";

export const inBench = (...parts) => path.join(import.meta.dirname, ...parts);
export const inRepository = (...parts) => inBench("..", ...parts);
