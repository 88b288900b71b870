import type { Node } from "typescript/ast";
import type { ConfiguredTransform } from "../config/transform-options.js";
import type { Helper } from "../evaluate/helpers.js";
import { type Landmarks, Linker } from "../evaluate/linker.js";
import { type Forced, idOf, type Named } from "../evaluate/values.js";
import { cached, memoize } from "../workspace/memo.js";
import type { Package } from "../workspace/packages.js";
import type { Project } from "../program/project.js";
import { nameOf } from "../program/syntax.js";
import { type Attachment, attachments } from "./configured.js";
import { declaredBehaviour } from "./declared.js";
import { helperIn, helpersOf } from "./libraries/helpers.js";
import { LIBRARIES } from "./libraries/index.js";
import { markerComment, resolveMarker } from "./markers.js";
import type { Input } from "./record/input.js";
import { behaviourOf, type Library } from "./record/library.js";
import type { LibraryTransform, Transform } from "./transform.js";

function inputExports({ validating, converting, pipeline, describing, schema, ...input }: Input): string[] {
  const tables = [validating?.rules, pipeline?.pipes, input.sources, input.mappings, describing?.decorators, schema?.classDecorators];
  const functions = [validating?.functions, validating?.registrars, converting?.functions];
  const decorators = [input.updaters, input.uploads, schema?.resolvers, pipeline?.decorator];
  return [...tables.flatMap((table) => Object.keys(table ?? {})), ...[...functions, ...decorators].flatMap((list) => list ?? [])];
}

function exportsOf({ recognise, fields, construction, calls = [], settings = {} }: Library): string[] {
  const functions = calls.filter(({ subject }) => subject === "function").flatMap(({ names }) => names);
  const tables = [recognise.classDecorators, fields?.decorators, construction?.activation?.calls];
  const configuring = Object.values(settings).flatMap((setting) => (setting && "givenTo" in setting ? setting.givenTo : []));
  return [...(recognise.bases ?? []), ...functions, ...configuring, ...tables.flatMap((table) => Object.keys(table ?? {}))];
}

const namedExports = (model: Library): string[] => [...exportsOf(model), ...inputExports(model.input ?? {}), ...(model.combiners ?? [])];
const EXPORTS = new Map(LIBRARIES.map((model) => [model, new Set(namedExports(model).map((name) => name.toLowerCase()))]));
const modelsOf = memoize((owner: Package): Library[] =>
  LIBRARIES.filter(({ recognise: { packages, builtOn = [] } }) => packages.includes(owner.name) || builtOn.includes(owner.name)),
);

export const isModelledPackage = (name: string): boolean =>
  LIBRARIES.some(({ recognise: { packages, importedAs = [] } }) => packages.includes(name) || importedAs.includes(name));

/** The entry of `names` that means a library's export. A property such as `observable.ref` goes by its owner. */
export function exportAmong(value: Forced, names: readonly string[]): string | undefined {
  if (value.kind !== "named" || !value.library) return undefined;
  // File names lose their case on some systems.
  const qualified = `${value.library.module}.${value.name}`.toLowerCase();
  return (
    names.find((name) => name === value.name || (name.includes(".") && name.toLowerCase() === qualified)) ??
    (value.parent && exportAmong(value.parent, names))
  );
}

/** A name has one value whichever package asks, so the packages that share a program evaluate it once. */
const sharedLinkers = new WeakMap<Project, Linker>();

/** Tells which transform a value stands for: by its marker, else by the settings, else by a library model. */
export class Registry implements Landmarks {
  readonly linker: Linker;
  private readonly attached: Map<string, Attachment>;
  private readonly declared = new Map<string, Transform | undefined>();
  private readonly libraries = new Map<Package, LibraryTransform[]>();

  constructor(project: Project, configured: readonly ConfiguredTransform[]) {
    this.attached = new Map();
    // Finding the attached declarations gives them values, so it is done by a linker whose memory is then dropped.
    if (configured.length > 0) this.attached = attachments(new Linker(project, this), configured);
    const { shared } = project;
    this.linker = shared ? cached(sharedLinkers, shared, () => new Registry(shared, configured).linker) : new Linker(project, this);
  }

  /** An error may have left a value half made. */
  static forgetValuesOf({ shared }: Project): void {
    if (shared) sharedLinkers.delete(shared);
  }

  isLibrary(owner: Package): boolean {
    return modelsOf(owner).length > 0;
  }

  isLibraryExport(owner: Package, module: string, name: string): boolean {
    return modelsOf(owner).some((model) => [name, `${module}.${name}`].some((one) => EXPORTS.get(model)?.has(one.toLowerCase())));
  }

  isPinned(declarations: readonly Node[], id: string): boolean {
    return (this.attached.size > 0 && this.attached.has(id)) || markerComment(declarations) !== undefined;
  }

  helperIn(module: string, name: string): Helper | undefined {
    return helperIn(module, name);
  }

  hasHelpers(module: string): boolean {
    return helpersOf(module) !== undefined;
  }

  /** The transform that a marker or the settings put on a function or class. */
  declaredOn(value: Forced): Transform | undefined {
    const id = value.kind === "named" || value.kind === "class" ? idOf(value) : undefined;
    if (id === undefined) return undefined;
    const declarations = value.kind === "class" ? [value.node] : ((value as Named).declarations ?? []);
    // Most projects pin nothing, and an id is slow to look up.
    return this.declared.size > 0 || this.isPinned(declarations, id)
      ? cached(this.declared, id, () => this.declare(id, declarations))
      : undefined;
  }

  /** The transforms of the settings and of some marked declarations. */
  allDeclared(marked: readonly Node[]): Transform[] {
    const fromMarkers = marked.map((declaration) => this.declare(this.linker.idOf(declaration), [declaration]));
    return [...fromMarkers, ...[...this.attached.keys()].map((id) => this.declare(id, []))].flatMap((one) => one ?? []);
  }

  /** The models of the library that exports a value, as its installed version behaves. */
  librariesOf(value: Forced): LibraryTransform[] {
    if (value.kind !== "named" || !value.library) return [];
    const libraries = this.inPackage(value.library.package);
    if (!libraries.some(({ model }) => model.partly)) return libraries;
    return libraries.filter(({ model }) => !model.partly || EXPORTS.get(model)?.has(value.name.toLowerCase()));
  }

  /** Whether a value is a function that makes one decorator of several. */
  isCombiner(value: Forced): boolean {
    return this.librariesOf(value).some(({ model }) => model.combiners && exportAmong(value, model.combiners) !== undefined);
  }

  inPackage(owner: Package): LibraryTransform[] {
    return cached(this.libraries, owner, () =>
      modelsOf(owner).map((model) => ({ ...behaviourOf(model, owner.name, owner.version), name: model.name, source: "library", model })),
    );
  }

  private declare(id: string, declarations: readonly Node[]): Transform | undefined {
    const comment = markerComment(declarations);
    const marker = comment && resolveMarker(this.linker, comment);
    const attachment = this.attached.get(id);
    if (!marker && !attachment) return undefined;
    return {
      ...declaredBehaviour({ ...attachment?.options, ...marker?.options }),
      source: marker ? "marker" : "configuration",
      name: (marker && nameOf(marker.declaration)) ?? attachment?.name ?? "default",
      origin: marker?.declaration,
      broken: marker !== undefined && marker.faults.length > 0,
    };
  }
}
