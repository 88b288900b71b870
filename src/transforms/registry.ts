import type { Node } from "typescript/ast";
import type { ConfiguredTransform, TransformOptions } from "../config/transform-options.js";
import { type Landmarks, Linker } from "../evaluate/linker.js";
import { type Forced, idOf, type Named } from "../evaluate/values.js";
import { cached } from "../workspace/memo.js";
import type { Package } from "../workspace/packages.js";
import type { Project } from "../program/project.js";
import { nameOf } from "../program/syntax.js";
import { type Attachment, attachments } from "./configured.js";
import { LIBRARIES } from "./libraries/index.js";
import { type Callable, markerComment, resolveMarker } from "./markers.js";
import { type CallModel, DEFAULT_BEHAVIOUR, type LibraryModel, type Transform } from "./transform.js";

export interface LibraryTransform extends Transform {
  model: LibraryModel;
}

function exportsOf(model: LibraryModel): string[] {
  const functions = (model.calls ?? []).filter(({ subject }) => subject === "first-argument").flatMap(({ names }) => names);
  const tables = [model.classDecorators, model.decorators, model.activation?.calls].flatMap((table) => Object.keys(table ?? {}));
  return [...(model.bases ?? []), ...functions, ...tables];
}

const EXPORTS = new Map(LIBRARIES.map((model) => [model, new Set(exportsOf(model).map((name) => name.toLowerCase()))]));
const modelsOf = (owner: Package): LibraryModel[] => LIBRARIES.filter(({ packages }) => packages.includes(owner.name));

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

function declaredCalls({ factories = [], copiers = [], comparators = [] }: TransformOptions<Callable>): CallModel[] {
  const model =
    (role: NonNullable<CallModel["role"]>) =>
    ({ name, id }: Callable): CallModel => ({
      names: [name],
      id,
      role,
      subject: id ? "first-argument" : role === "factory" ? "class" : "instance",
      values: id ? 1 : 0,
      requires: role === "factory" ? "now" : undefined,
      unknownKeys: "throws",
    });
  return [...factories.map(model("factory")), ...copiers.map(model("copier")), ...comparators.map(model("comparator"))];
}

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
    this.linker = new Linker(project, this);
  }

  isLibrary(owner: Package): boolean {
    return modelsOf(owner).length > 0;
  }

  isLibraryExport(owner: Package, module: string, name: string): boolean {
    return modelsOf(owner).some((model) => [name, `${module}.${name}`].some((one) => EXPORTS.get(model)?.has(one.toLowerCase())));
  }

  isPinned(declarations: readonly Node[], id: string): boolean {
    return this.attached.has(id) || markerComment(declarations) !== undefined;
  }

  /** The transform that a marker or the settings put on a function or class. */
  declaredOn(value: Forced): Transform | undefined {
    const id = value.kind === "named" || value.kind === "class" ? idOf(value) : undefined;
    if (id === undefined) return undefined;
    return cached(this.declared, id, () => this.declare(id, value.kind === "class" ? [value.node] : ((value as Named).declarations ?? [])));
  }

  /** The transforms of the settings and of some marked declarations. */
  allDeclared(marked: readonly Node[]): Transform[] {
    const fromMarkers = marked.map((declaration) => this.declare(this.linker.idOf(declaration), [declaration]));
    return [...fromMarkers, ...[...this.attached.keys()].map((id) => this.declare(id, []))].flatMap((one) => one ?? []);
  }

  /** The models of the library that exports a value, as its installed version behaves. */
  librariesOf(value: Forced): LibraryTransform[] {
    return value.kind === "named" && value.library ? this.inPackage(value.library.package) : [];
  }

  inPackage(owner: Package): LibraryTransform[] {
    return cached(this.libraries, owner, () =>
      modelsOf(owner).map((model) => {
        const older = model.older?.find(({ below }) => owner.version[0] < (below[owner.name] ?? 0));
        return { ...DEFAULT_BEHAVIOUR, eqDefault: false, kwOnlyDefault: true, ...model, ...older, source: "library", model };
      }),
    );
  }

  private declare(id: string, declarations: readonly Node[]): Transform | undefined {
    const comment = markerComment(declarations);
    const marker = comment && resolveMarker(this.linker, comment);
    const attachment = this.attached.get(id);
    if (!marker && !attachment) return undefined;
    const options = { ...attachment?.options, ...marker?.options };
    const { factories: _factories, copiers: _copiers, comparators: _comparators, fieldSpecifiers = [], derivers = [], ...flags } = options;
    const ids = (list: Callable[]): string[] => list.flatMap((callable) => callable.id ?? []);
    return {
      ...DEFAULT_BEHAVIOUR,
      ...flags,
      fieldSpecifiers: ids(fieldSpecifiers),
      derivers: ids(derivers),
      calls: declaredCalls(options),
      propertiesAreFields: true,
      source: marker ? "marker" : "configuration",
      name: (marker && nameOf(marker.declaration)) ?? attachment?.name ?? "default",
      origin: marker?.declaration,
      broken: marker !== undefined && marker.faults.length > 0,
    };
  }
}
