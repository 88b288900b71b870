// Finds what a project does to the schema objects that a library builds from its classes.
import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { entriesOf } from "../../evaluate/objects.js";
import { force, type Forced, textOf, UNKNOWN, type Value } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { isWritten } from "../../program/scope.js";
import { accessedKey, argumentsOf, isAccess, wrapped } from "../../program/syntax.js";
import { isFromLibrary, mayHaveAny } from "../../transforms/facts.js";
import type { Library } from "../../transforms/record/library.js";
import type { SchemaMethod, SchemaObject } from "../../transforms/record/schema.js";
import { exportAmong } from "../../transforms/registry.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { cached, memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import type { Model } from "../model.js";
import { nestedOptionFacts } from "./class-options.js";
import { callsOfExport, isMethodCall, mayBeLibraryMethod, type MethodCall, methodCalls, ownerOfMethod } from "./exports.js";
import { knownApplications } from "./member-facts.js";

type Change =
  /** With no name, it may be any. */
  { kind: "name"; name: string | undefined; node: Node } | { kind: "hook"; code: Value } | { kind: "loads" | "anything" };

/** Whose schema an object is. */
type Owner = ClassInfo | "any class" | "no class";

/** What is known of one class's schema, beyond the class. */
export interface SchemaChanges {
  /** It may be given the class's methods and accessors. */
  loadsClass: boolean;
  /** Code that cannot be read may add anything to it. */
  open: boolean;
  /** The keys and members that it is given or that are changed, and where. */
  names: ReadonlyMap<string, Node>;
  /** Code that runs on an instance before its required fields are checked. */
  hooks: readonly Value[];
}

const ANYTHING: Change = { kind: "anything" };

function ownerOfValue(model: Model, schema: SchemaObject, value: Forced): Owner | undefined {
  if (value.kind === "named") return value.parent && ownerOfValue(model, schema, value.parent);
  if (value.kind !== "call") return undefined;
  const first = force(value.args[0] ?? UNKNOWN);
  if (exportAmong(value.callee, schema.builders)) return model.classOfValue(first) ?? "any class";
  if (value.isNew && isFromLibrary(value.callee)) return ownerOfValue(model, schema, first) ?? "no class";
  return ownerOfValue(model, schema, value.callee);
}

function mayNameEvent({ earlyEvents }: SchemaObject, event: Forced): boolean {
  if (event.kind === "array")
    return event.open === true || event.items.some((item) => earlyEvents.includes(textOf(item) ?? earlyEvents[0]));
  return earlyEvents.includes(textOf(event) ?? earlyEvents[0]);
}

function namesGiven(value: Forced, node: Node): Change[] {
  if (value.kind === "primitive") return [{ kind: "name", name: textOf(value)?.split(".")[0], node }];
  return entriesOf(value).map(({ key }) => ({ kind: "name", name: textOf(key), node }));
}

function changesBy(schema: SchemaObject, method: SchemaMethod, args: readonly Value[], node: Node): Change[] {
  const first = force(args[0] ?? UNKNOWN);
  switch (method) {
    case "loads-class":
      return [{ kind: "loads" }];
    case "adds-member":
    case "adds-keys":
    case "changes-key":
      return namesGiven(first, node);
    case "adds-hook":
      return args.length > 1 && mayNameEvent(schema, first) ? [{ kind: "hook", code: args.at(-1)! }] : [];
    case "runs-plugin":
      // What the project's own plugin does is found where it does it.
      return first.kind === "function" ? [] : [ANYTHING];
    case "sets-option":
      return schema.options.some((option) => option === textOf(first)) ? [ANYTHING] : [];
    case "joins":
      return [];
  }
}

/** The setters in `schema.virtual(name).get(…).set(setter)`. */
function chainedSetters({ linker }: Model, schema: SchemaObject, start: Node): Change[] {
  const setters: Change[] = [];
  for (let call = start; isAccess(call.parent) && isMethodCall(call.parent.parent); call = call.parent.parent) {
    const [code] = argumentsOf(call.parent.parent);
    if (code && accessedKey(call.parent) === schema.setter) setters.push({ kind: "hook", code: linker.valueOf(code) });
  }
  return setters;
}

class Search {
  readonly changes: { owner: Owner; change: Change }[] = [];
  readonly built: Owner[] = [];

  constructor(
    private readonly model: Model,
    private readonly library: LibraryTransform,
    private readonly schema: SchemaObject,
  ) {
    for (const call of schema.builders.flatMap((name) => callsOfExport(model, name))) this.readBuilder(argumentsOf(call));
    for (const [name, method] of Object.entries(schema.methods)) this.readCalls(methodCalls(model, [name]), method);
    for (const table of schema.tables) this.readTable(table);
    for (const entry of model.project.index.entries(schema.joinedIn)) this.openAllIn(entry.parent);
  }

  private add(owner: Owner, changes: readonly Change[]): void {
    this.changes.push(...changes.map((change) => ({ owner, change })));
  }

  private ownerOf(receiver: Node): Owner | undefined {
    return ownerOfValue(this.model, this.schema, this.model.linker.valueOf(receiver));
  }

  private readBuilder(written: readonly Node[]): void {
    const { model, library } = this;
    const values = written.map((argument) => model.linker.valueOf(argument));
    const position = values.findIndex(({ kind }) => kind === "class");
    const owner = (position >= 0 && model.classOfValue(values[position])) || "any class";
    this.built.push(owner);
    if (mayHaveAny(nestedOptionFacts(library, values.slice(Math.max(position, 0) + 1)), this.schema.options)) this.add(owner, [ANYTHING]);
  }

  private readCalls(calls: readonly MethodCall[], method: SchemaMethod): void {
    const { model, schema } = this;
    if (method === "joins") return calls.forEach((call) => this.openAllIn(call));
    const candidates = calls.flatMap((call) => {
      const args = argumentsOf(call).map((argument) => model.linker.valueOf(argument));
      const setters = method === "adds-member" ? chainedSetters(model, schema, call) : [];
      const changes = args.length > 0 ? [...changesBy(schema, method, args, call), ...setters] : [];
      return changes.length > 0 ? [{ call, args, changes, owner: this.ownerOf(call.expression.expression) }] : [];
    });
    model.types.prefetch(candidates.flatMap(({ call, owner }) => (owner ? [] : call.expression.expression)));
    for (const { call, args, changes, owner } of candidates) {
      const loaded = method === "loads-class" ? model.classOfValue(args[0]) : undefined;
      if (owner ?? this.mayBeOnSchema(call, method)) this.add(owner ?? loaded ?? "any class", changes);
    }
  }

  /** Methods that take a key have everyday names, so for them an untyped receiver is not enough. */
  private mayBeOnSchema(call: MethodCall, method: SchemaMethod): boolean {
    if (method !== "adds-keys" && method !== "changes-key") return mayBeLibraryMethod(this.model, call);
    const { type, libraries } = ownerOfMethod(this.model, call.expression);
    if (libraries.length > 0) return this.schema.tables.some((table) => this.model.types.propertySymbol(type, table));
    return this.model.types.isUnknowable(type) && argumentsOf(call).some(ts.isObjectLiteralExpression);
  }

  /** `schema.methods.name = …`, `schema.methods = { … }`, and any other use of the table. */
  private readTable(table: string): void {
    const { model } = this;
    for (const access of model.project.index.accesses(table)) {
      const { parent } = wrapped(access);
      const owner = this.ownerOf(access.expression);
      if (isAccess(parent)) {
        if (isWritten(parent)) this.add(owner ?? "any class", [{ kind: "name", name: accessedKey(parent), node: parent }]);
      } else if (owner ?? (ts.isPropertyAccessExpression(access) && ownerOfMethod(model, access).libraries.length > 0)) {
        const given = ts.isBinaryExpression(parent) && isWritten(access) ? model.linker.valueOf(parent.right) : UNKNOWN;
        this.add(owner ?? "any class", namesGiven(given, access));
      }
    }
  }

  /** Schemas that are merged have each other's keys and hooks. */
  private openAllIn(root: Node): void {
    for (const name of nodesOfKind(root, ts.SyntaxKind.Identifier, ts.SyntaxKind.CallExpression)) {
      const isKey = (name.parent as { name?: Node }).name === name && !ts.isShorthandPropertyAssignment(name.parent);
      const value = isKey ? UNKNOWN : this.model.linker.valueOf(name);
      const owner = this.model.classOfValue(value) ?? ownerOfValue(this.model, this.schema, value);
      if (typeof owner === "object") this.add(owner, [ANYTHING]);
    }
  }
}

const searches = memoize((_model: Model) => new Map<Library, Search>());

const searchOf = (model: Model, library: LibraryTransform, schema: SchemaObject): Search =>
  cached(searches(model), library.model, () => new Search(model, library, schema));

function changesByDecorators(cls: ClassInfo, library: LibraryTransform, schema: SchemaObject): Change[] {
  const decorators = cls.lineage.flatMap(({ decoration }) =>
    knownApplications(cls.model, library, decoration.applications, library.model.recognise.classDecorators),
  );
  return decorators.flatMap(({ implied, application: { args, site } }) => {
    const method = implied.$schemaMethod === undefined ? undefined : schema.methods[implied.$schemaMethod];
    if (method) return changesBy(schema, method, args, site);
    const tables = schema.tables.map((table) => nestedOptionFacts(library, args)(table)).filter(({ kind }) => kind !== "primitive");
    return tables.flatMap((table) => namesGiven(table, site));
  });
}

const UNCHANGED: SchemaChanges = { loadsClass: false, open: false, names: new Map(), hooks: [] };
const known = memoize((_cls: ClassInfo) => new Map<Library, SchemaChanges>());

export function schemaChangesOf(cls: ClassInfo, library: LibraryTransform): SchemaChanges {
  const { schema } = library;
  if (!schema) return UNCHANGED;
  return cached(known(cls), library.model, () => {
    const reaching = searchOf(cls.model, library, schema).changes.filter(({ owner }) => owner === cls || owner === "any class");
    const changes = [...reaching.map(({ change }) => change), ...changesByDecorators(cls, library, schema)];
    const named = changes.filter((change) => "name" in change);
    return {
      loadsClass: changes.some(({ kind }) => kind === "loads"),
      open: changes.includes(ANYTHING) || named.some(({ name }) => name === undefined),
      names: new Map(named.flatMap(({ name, node }) => (name === undefined ? [] : [[name, node] as const]))),
      hooks: changes.flatMap((change) => (change.kind === "hook" ? change.code : [])),
    };
  });
}

/** Whether the project builds a schema from the class itself; nothing if it builds one from a class that cannot be told. */
export function isBuiltFrom(cls: ClassInfo, library: LibraryTransform): boolean | undefined {
  const built = library.schema ? searchOf(cls.model, library, library.schema).built : [];
  return built.includes(cls) || (built.includes("any class") ? undefined : false);
}
