// The commands as a script whose value is a function. src/cli/run-command.ts calls it.
import { bundleClient } from "./compiler-client.js";

const borrowModules = {
  name: "borrow-modules",
  setup({ onResolve }) {
    onResolve({ filter: /\/(failure|import-module)\.js$/ }, ({ path }) => ({
      path: `lent:${path.match(/([\w-]+)\.js$/)[1]}`,
      external: true,
    }));
  },
};

/** Options for esbuild. */
export const commandScript = {
  entryPoints: { commands: "src/cli/commands.ts" },
  format: "iife",
  globalName: "exported",
  banner: { js: '(function (require, scriptUrl) { "use strict";' },
  footer: { js: "return exported; })" },
  define: { "import.meta.url": "scriptUrl" },
  plugins: [borrowModules, bundleClient],
};
