// The compiler's client ships in the package, which so needs no `typescript` beside the project's own.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);

function asEnum([name, members]) {
  const written = Object.entries(members).filter(([key]) => Number.isNaN(Number(key)));
  return `export enum ${name} { ${written.map(([key, value]) => `${key} = ${JSON.stringify(value)}`).join(", ")} }`;
}

/** An esbuild plugin that bundles the client, and no other package. */
export const bundleClient = {
  name: "bundle-client",
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /^typescript$/ }, () => ({
      errors: [{ text: "'typescript' is not shipped. Import a part of it, such as 'typescript/ast'." }],
    }));
    onResolve({ filter: /^typescript\// }, ({ path }) => ({ path: require.resolve(path) }));
    // As compiled, `SyntaxKind.Block` is a search in a table of hundreds. Written as an enum again, it is bundled as a number.
    onLoad({ filter: /[\\/]typescript[\\/]enums[\\/]\w+\.js$/ }, async ({ path }) => {
      const enums = await import(pathToFileURL(path));
      return { loader: "ts", contents: Object.entries(enums).map(asEnum).join("\n") };
    });
  },
};
