// One program for several packages. Each gets a project that has only the files which it would load alone.
import path from "node:path";
import { isDependency } from "../../workspace/sources.js";
import { Project, type ProjectSetup } from "../project.js";
import { absolutePaths, type Linked, type Member, typeEntriesOf } from "./batches.js";
import { membersSeeingStrangers } from "./leaks.js";
import { LoadGraph } from "./load-graph.js";
import { commonOptions, homesOf, standInsFor } from "./stand-ins.js";

export type CommonSetup = Omit<ProjectSetup, "options" | "references" | "files" | "roots" | "shortcuts">;

type Reaches = Map<Member, Set<string>>;

/** A `require` in TypeScript is followed only to a file that is loaded anyway, which here another package may have done. */
const requiresStranger = ({ files }: Member, { required }: LoadGraph, reach: ReadonlySet<string>): boolean =>
  files.some((file) => required.get(file)?.some((target) => !reach.has(target)));

export class SharedProgram {
  private readonly whole: Project;
  private readonly homes: ReadonlyMap<string, Linked>;

  constructor(
    private readonly setup: CommonSetup,
    private readonly members: readonly Member[],
    /** The projects that each member refers to, in any number of steps. */
    private readonly referencedBy: (member: Member) => readonly Linked[],
  ) {
    const homes = (this.homes = homesOf(members, [...new Set(members.flatMap(referencedBy))]));
    const standIns = standInsFor(homes);
    const files = [...new Set(members.flatMap((member) => member.files))];
    this.whole = new Project({
      ...setup,
      options: commonOptions(members),
      optionsOf: (file) => homes.get(file)?.options,
      references: Object.keys(standIns),
      madeUp: standIns,
      files,
      roots: files,
      shortcuts: true,
    });
  }

  /** Opens the project of each member that means here what it means alone. Those that others build on come first. */
  parts(): Map<Member, () => Project> {
    const graph = new LoadGraph(this.whole);
    const reaches = this.reachesIn(graph);
    const misled = membersSeeingStrangers(this.whole, reaches, this.homes);
    const fits = (member: Member, reach: ReadonlySet<string>): boolean =>
      !misled.includes(member) &&
      !this.lacksReference(member, graph) &&
      !this.lacksAlias(member, reach) &&
      !requiresStranger(member, graph, reach);
    const fitting = [...reaches]
      .filter(([member, reach]) => fits(member, reach))
      .map(([member, reach]) => ({ member, reach, projects: new Set([...reach].flatMap((file) => this.homes.get(file) ?? [])).size }))
      .sort((a, b) => a.projects - b.projects);
    return new Map(fitting.map(({ member, reach }) => [member, () => this.whole.part(member, reach)]));
  }

  close(): void {
    this.whole.close();
  }

  private reachesIn(graph: LoadGraph): Reaches {
    const types = typeEntriesOf(this.setup.api, this.members[0]);
    const reached = graph.reachOf([...types, ...this.members.flatMap(({ files }) => files)]);
    const unexplained = this.whole.loadedFiles.filter((file) => !reached.has(file));
    // It cannot be told whose code that is. A dependency comes by the options, such as a wildcard in `types`, which all have.
    if (!unexplained.every(isDependency)) return new Map();
    return new Map(this.members.map((member) => [member, graph.reachOf([...types, ...unexplained, ...member.files])]));
  }

  /** It imports the output of a project that it does not refer to, and so alone would not get the source. */
  private lacksReference(member: Member, { redirects }: LoadGraph): boolean {
    const referenced = this.referencedBy(member);
    const isReferenced = (source: string): boolean => referenced.some(({ config }) => config.files.has(source));
    return member.files.some((file) => redirects.get(file)?.every(isReferenced) === false);
  }

  /** It reaches a file of no project, whose imports its own aliases would lead elsewhere. */
  private lacksAlias(member: Member, reach: ReadonlySet<string>): boolean {
    const { whole, homes } = this;
    const common = whole.options.paths ?? {};
    if (Object.keys(absolutePaths(member)).every((pattern) => pattern in common)) return false;
    const imports = [...reach]
      .filter((file) => whole.isOwn(file) && !homes.has(file))
      .flatMap((file) => (whole.index.of(file)?.imports ?? []).map((specifier) => ({ specifier, folder: path.posix.dirname(file) })))
      .filter(({ specifier }) => !specifier.startsWith("."));
    const here = whole.resolveAll(imports);
    return whole.resolveAll(imports, member.options).some((files, index) => files.join() !== here[index].join());
  }
}
