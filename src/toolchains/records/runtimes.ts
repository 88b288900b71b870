import { defineCompiler } from "../record.js";

const decoratedFieldsAreAssigned = {
  decoratedBare: "none",
  decoratedInitialized: "assign",
  declareLosesMetadata: true,
  metadataIgnoresNull: true,
} as const;

export const bun = defineCompiler({
  name: "Bun",
  package: "bun",
  releases: [
    { since: [1, 5], flag: true, otherwise: "define", always: { ...decoratedFieldsAreAssigned, accessorKeyword: true } },
    { since: [1, 2], flag: false, otherwise: "define", always: decoratedFieldsAreAssigned },
    { since: [1, 0], flag: false, otherwise: "define", always: { ...decoratedFieldsAreAssigned, declareLosesMetadata: false } },
  ],
  unpinnedFrom: [1, 2],
  unmeasuredFrom: [2, 0],
});

export const deno = defineCompiler({
  name: "Deno",
  package: "deno",
  releases: [{ since: [2, 0], flag: false, otherwise: "define", always: { first: "parameters" } }],
  unmeasuredFrom: [3, 0],
});

export const nodeStripping = defineCompiler({
  name: "Node's type stripping",
  package: "node",
  releases: [{ since: [22, 6], flag: false, otherwise: "define", always: { decoratedDeclared: "dropped", decoratorMetadata: "never" } }],
  unmeasuredFrom: [27, 0],
});
