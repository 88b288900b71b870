import fs from "node:fs";
import path from "node:path";
import type { Sources } from "../workspace/sources.js";
import type { FileGroup, Workspace } from "../program/workspace.js";
import type { AnalysisRequest } from "./analysis.js";
import type { OpenProject } from "./open-project.js";

/** Looking for changes on the disk may take one part in this many of the time. */
const LOOKING_SHARE = 20;

function stampOf(file: string): string {
  const stats = fs.existsSync(file) ? fs.statSync(file, { throwIfNoEntry: false }) : undefined;
  return `${stats?.mtimeMs}:${stats?.size}`;
}

/** Keeps projects loaded between requests, for as long as they match the disk and the request. */
export class KeptProjects {
  private readonly projects = new Map<FileGroup["config"], { open: OpenProject; settings: string }>();
  private readonly stamps = new Map<string, string>();
  private readonly listingStamps = new Map<string, string>();
  private nextLook = 0;

  /** To be called as soon as a request ends: a change after that must not pass for the state that was read. */
  watchSettings(workspace: Workspace): void {
    this.watch([...workspace.tsconfigs.consulted, ...workspace.toolchains.around.consulted]);
  }

  /** Whether a file, a folder or a config has changed since it was loaded. */
  isOutdated({ toolchains: { around } }: Workspace): boolean {
    const start = performance.now();
    if (start < this.nextLook) return false;
    const changed =
      [...this.stamps].some(([file, stamp]) => stampOf(file) !== stamp) ||
      // These reach up to the root, through folders where unrelated files come and go all the time.
      around.listed.some((folder) => this.restamp(folder) && around.listAgain(folder));
    this.nextLook = start + (performance.now() - start) * (this.stamps.size + this.listingStamps.size > 200 ? LOOKING_SHARE : 0);
    return changed;
  }

  projectFor(
    { config, files }: FileGroup,
    request: Pick<AnalysisRequest, "classFields" | "compiler" | "transforms">,
    sources: Sources,
    load: () => OpenProject,
  ): OpenProject {
    const kept = this.projects.get(config);
    const settings = JSON.stringify([request.transforms ?? []]);
    if (kept?.settings === settings && kept.open.project.isCurrent(files, sources, request)) return kept.open;
    // While the old program is open, the compiler reuses its parsed files.
    const open = load();
    kept?.open.project.close();
    this.projects.set(config, { open, settings });
    const watched = [...open.project.ownFiles, ...(config ? [config.file] : [])];
    // A folder changes when a file is added to it.
    this.watch([...watched, ...watched.map((file) => path.dirname(file))]);
    return open;
  }

  forget(): void {
    this.projects.clear();
    this.stamps.clear();
    this.listingStamps.clear();
  }

  /** Whether a listed folder may have changed since the last look. */
  private restamp(folder: string): boolean {
    const before = this.listingStamps.get(folder);
    const now = stampOf(folder);
    this.listingStamps.set(folder, now);
    return now !== before;
  }

  private watch(files: readonly string[]): void {
    for (const file of files) if (!this.stamps.has(file)) this.stamps.set(file, stampOf(file));
  }
}
