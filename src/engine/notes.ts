import { isBuiltin } from "node:module";
import path from "node:path";
import type { Project } from "../program/project.js";
import type { Tsconfig } from "../workspace/tsconfigs.js";
import { unresolvedImportsOf } from "../program/unresolved-imports.js";

const ASSET =
  /\.(css|s[ac]ss|less|styl|svg|png|jpe?g|gif|webp|avif|ico|json5?|html?|mdx?|txt|ya?ml|wasm|woff2?|ttf|mp[34]|glsl|graphql|gql|node|vue|svelte|astro)($|\?)|[?!]|^(virtual|node|bun|data):/;
const MOST_EXAMPLES = 3;

/** Collects what makes a clean result mean less. */
export class Notes {
  private readonly unresolved = new Set<string>();
  private readonly others = new Set<string>();

  constructor(private readonly cwd: string) {}

  skip(file: string, reason: string): void {
    this.others.add(`Skipped '${path.relative(this.cwd, file)}': ${reason}.`);
  }

  skipPart(file: string, part: string): void {
    this.others.add(`Skipped ${part} in '${path.relative(this.cwd, file)}'.`);
  }

  addConfig(config: Tsconfig | undefined): void {
    const [missing] = config?.missingBases ?? [];
    if (config && missing)
      this.others.add(
        `'${path.relative(this.cwd, config.file)}' extends a file that cannot be read, so what depends on its settings is not checked. ${missing}`,
      );
  }

  addImports(project: Project, files: readonly string[]): void {
    for (const specifier of unresolvedImportsOf(project, files)) {
      if (!isBuiltin(specifier) && !ASSET.test(specifier)) this.unresolved.add(specifier);
    }
  }

  list(): string[] {
    const names = [...this.unresolved].sort();
    if (names.length === 0) return [...this.others];
    const examples =
      names
        .slice(0, MOST_EXAMPLES)
        .map((name) => `'${name}'`)
        .join(", ") + (names.length > MOST_EXAMPLES ? ", …" : "");
    const subject = names.length === 1 ? "1 import does" : `${names.length} imports do`;
    return [
      ...this.others,
      `${subject} not resolve (${examples}), so classes that depend on them are only partly checked. Are the dependencies installed?`,
    ];
  }
}
