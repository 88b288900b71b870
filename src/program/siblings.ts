import type { CompilerOptions } from "typescript/sync";
import { valueAt } from "../workspace/manifests.js";
import { type MemberSources, sourcesOfMember } from "../workspace/member-sources.js";
import { Members } from "../workspace/members.js";
import { cached } from "../workspace/memo.js";
import type { Package, Packages } from "../workspace/packages.js";

const SECTIONS = ["dependencies", "devDependencies", "peerDependencies"];

function isMappedBy(paths: CompilerOptions["paths"], specifier: string): boolean {
  return Object.keys(paths ?? {}).some((pattern) => {
    const [before, after] = pattern.split("*");
    return after === undefined ? pattern === specifier : before !== "" && specifier.startsWith(before) && specifier.endsWith(after);
  });
}

/** Makes a program import the other packages of a monorepo from their sources. */
export class Siblings {
  private readonly members: Members;
  private readonly sources = new Map<Package, MemberSources>();

  constructor(private readonly packages: Packages) {
    this.members = new Members(packages);
  }

  /** The options and references of a program in a folder, with what that takes. The project's own `paths` win. */
  linked(folder: string, options: CompilerOptions, references: readonly string[]): { options: CompilerOptions; references: string[] } {
    const members = this.members.seenFrom(folder);
    const unmapped = (member: Package): [string, string[]][] =>
      Object.entries(this.sourcesOf(member).paths).filter(([specifier]) => !isMappedBy(options.paths, specifier));
    const added = members.flatMap(unmapped);
    if (added.length === 0) return { options, references: [...references] };
    const mapped = members.filter((member) => unmapped(member).length > 0);
    // The compiler resolves the imports of a referenced project's files by that project's options.
    const aliasing = this.neededFrom(folder, mapped).flatMap((member) => this.sourcesOf(member).aliasing ?? []);
    return {
      options: { ...options, paths: { ...Object.fromEntries(added), ...options.paths } },
      references: [...new Set([...references, ...aliasing])],
    };
  }

  private sourcesOf(member: Package): MemberSources {
    return cached(this.sources, member, () => sourcesOfMember(member, this.packages.manifest(member.folder)));
  }

  /** The members that the package of a folder depends on, in any number of steps. */
  private neededFrom(folder: string, members: readonly Package[]): Package[] {
    const own = this.packages.owning(`${folder}/package.json`);
    const needed = new Set(own ? [own] : []);
    for (const { folder: home } of needed) {
      const manifest = this.packages.manifest(home);
      const names = new Set(SECTIONS.flatMap((section) => Object.keys(valueAt(manifest, section) ?? {})));
      for (const member of members) if (names.has(member.name)) needed.add(member);
    }
    return [...needed].filter((member) => member !== own);
  }
}
