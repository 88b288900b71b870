export * from "./esbuild.js";
export * from "./runtimes.js";
export * from "./swc.js";
export * from "./typescript.js";
