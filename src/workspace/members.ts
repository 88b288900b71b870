import fs from "node:fs";
import path from "node:path";
import { loadFastGlob } from "../config/on-demand.js";
import { joinPath, nearest, realPath, resolvePath } from "../config/paths.js";
import { parseJson, readText, valueAt } from "./manifests.js";
import { cached } from "./memo.js";
import type { Package, Packages } from "./packages.js";

const textsIn = (list: unknown): string[] => (Array.isArray(list) ? list.filter((item) => typeof item === "string") : []);

/** The list under `packages:`, in either of YAML's styles. */
function pnpmPatterns(yaml: string): string[] {
  const [, inline, block = ""] = /^packages:[ \t]*(?:\[([^\]]*)\]|.*\r?\n((?:[ \t]*(?:[-#].*)?(?:\r?\n|$))*))/m.exec(yaml) ?? [];
  const items = inline?.split(",") ?? Array.from(block.matchAll(/^[ \t]*-(.*?)(?:\s#.*)?$/gm), ([, item]) => item);
  return items.map((item) => item.trim().replace(/^["']|["']$/g, "")).filter(Boolean);
}

/** The packages of a monorepo, as npm, Yarn, Bun, pnpm or Lerna lists them. */
export class Members {
  private readonly byRoot = new Map<string, Package[] | undefined>();
  private readonly seen = new Map<Package[], Map<string, Package[]>>();
  private readonly realFolders = new Map<Package, string>();

  constructor(private readonly packages: Packages) {}

  /** The members that their name leads to from a folder: all but those of which a published copy is installed. */
  seenFrom(folder: string): Package[] {
    const members = nearest(folder, (root) => cached(this.byRoot, root, () => this.listedIn(root)));
    if (!members) return [];
    // Most packages have nothing installed of their own, and so get one answer.
    const start = nearest(folder, (one) => (fs.existsSync(joinPath(one, "node_modules")) ? one : undefined));
    if (start === undefined) return members;
    const isLinked = (member: Package): boolean => {
      const installed = this.packages.installed(member.name, start);
      return !installed || cached(this.realFolders, installed, () => realPath(installed.folder)) === member.folder;
    };
    const byStart = cached(this.seen, members, () => new Map<string, Package[]>());
    return cached(byStart, start, () => members.filter(isLinked));
  }

  private listedIn(root: string): Package[] | undefined {
    const workspaces = valueAt(this.packages.manifest(root), "workspaces");
    const patterns = [
      ...textsIn(valueAt(workspaces, "packages") ?? workspaces),
      ...pnpmPatterns(readText(joinPath(root, "pnpm-workspace.yaml")) ?? ""),
      ...textsIn(valueAt(parseJson(readText(joinPath(root, "lerna.json"))), "packages")),
    ];
    if (patterns.length === 0) return undefined;
    const manifests = loadFastGlob().sync(
      patterns.map((pattern) => `${pattern.replace(/\/$/, "")}/package.json`),
      { cwd: root, ignore: ["**/node_modules/**"], followSymbolicLinks: false, suppressErrors: true },
    );
    const members = manifests.sort().flatMap((manifest) => {
      const file = resolvePath(root, manifest);
      const owner = this.packages.owning(file);
      return owner?.folder === path.dirname(file) ? [owner] : [];
    });
    // A name that two folders have, as test fixtures do, leads to neither.
    const counts = new Map<string, number>();
    for (const { name } of members) counts.set(name, (counts.get(name) ?? 0) + 1);
    return members.filter(({ name }) => counts.get(name) === 1);
  }
}
