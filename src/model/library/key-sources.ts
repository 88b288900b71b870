// Reads the field names that a library is given apart from decorators.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { entriesOf } from "../../evaluate/objects.js";
import { staticMember, staticsOf } from "../../evaluate/statics.js";
import { type Forced, type Frame, textOf, UNKNOWN, type Value } from "../../evaluate/values.js";
import { argumentsOf, heritageOf, isClass, isStatic, nameOf, thisOwner, unwrap } from "../../program/syntax.js";
import type { Type } from "../../program/types.js";
import { combine, computedFacts, type Facts, isAbsent, optionFacts } from "../../transforms/facts.js";
import type { KeySource } from "../../transforms/record/fields.js";
import { cached, memoize } from "../../workspace/memo.js";
import { type ClassInfo, libraryBase } from "../class-info.js";
import type { Model } from "../model.js";
import { varyingOptions } from "../varying.js";
import { assignedStatics, staticValue } from "./class-options.js";
import { type ClassLike, definedClassOf } from "./defined-classes.js";
import { type MethodCall, methodCalls } from "./exports.js";
import { readJsonSchema } from "./json-schema.js";
import { firstObjectIn, madeFrom } from "./made-from.js";

export interface ListedKey {
  name: string;
  node: Node;
  declaredIn: string;
  facts: Facts;
  value?: Value;
}

export interface Listing {
  keys: ListedKey[];
  /** The source exists. */
  found: boolean;
  /** It may hold other keys. */
  open: boolean;
  /** The class options given beside it. */
  options: Value[];
}

const NOTHING: Listing = { keys: [], found: false, open: false, options: [] };

export function listObject(model: Model, value: Value, site: Node, declaredIn: string, options: Value[] = []): Listing {
  const entries = entriesOf(value);
  const keys = entries.flatMap(({ key, value: given, node, uncertain }): ListedKey[] => {
    const name = textOf(key);
    const options: Value[] = [uncertain ? { kind: "unknown" } : given];
    const facts = combine(optionFacts(options), varyingOptions(model, options));
    return name === undefined ? [] : [{ name, node: node ?? site, declaredIn, value: given, facts }];
  });
  return { keys, found: true, open: keys.length < entries.length, options };
}

function join(listings: Listing[]): Listing {
  return {
    keys: listings.flatMap(({ keys }) => keys),
    found: listings.some(({ found }) => found),
    open: listings.some(({ open }) => open),
    options: listings.flatMap(({ options }) => options),
  };
}

/** The class that a static call is made on, where `this` and `super` mean the enclosing one. */
export function staticReceiver(model: Model, receiver: Node): ClassInfo | undefined {
  const node = unwrap(receiver);
  if (node.kind !== SyntaxKind.ThisKeyword && node.kind !== SyntaxKind.SuperKeyword) return model.classOfValue(model.linker.valueOf(node));
  const member = thisOwner(node);
  return member && (isStatic(member) || ts.isClassStaticBlockDeclaration(member)) && isClass(member.parent)
    ? model.classOfNode(member.parent)
    : undefined;
}

/** The class that a value is: a declared one, one that a call defines, or the one that a static call of its keys gives back. */
export function classLikeOf(model: Model, value: Forced): ClassLike | undefined {
  const known = model.classOfValue(value) ?? definedClassOf(model, value);
  if (known || value.kind !== "call" || value.callee.kind !== "named" || value.callee.parent?.kind !== "class") return known;
  const { name, parent } = value.callee;
  const cls = model.classOfValue(parent);
  const sources = libraryBase(model, cls?.foundation)?.fields.sources;
  return sources?.some((source) => source.in === "static-call" && source.name === name) ? cls : undefined;
}

const staticCallCache = memoize((_model: Model) => new Map<string, Map<Node, MethodCall[]>>());

function staticCalls(model: Model, name: string): Map<Node, MethodCall[]> {
  return cached(staticCallCache(model), name, () => {
    const byClass = new Map<Node, MethodCall[]>();
    for (const call of methodCalls(model, [name])) {
      const cls = call.arguments.length > 0 ? staticReceiver(model, call.expression.expression) : undefined;
      // A class's own method of that name takes other arguments and passes the keys on to `super`.
      const overridden =
        call.expression.expression.kind !== SyntaxKind.SuperKeyword && cls && staticsOf(cls.node).some((member) => nameOf(member) === name);
      if (cls && !overridden) cached(byClass, cls.node, () => []).push(call);
    }
    return byClass;
  });
}

const staticFrame = (cls: ClassInfo, layer: ClassInfo): Frame => ({
  variables: new Map(),
  outer: layer.value.frame,
  self: cls.value,
  home: layer.value,
  live: false,
});

function fromStaticCalls(cls: ClassInfo, name: string): Listing {
  const { model } = cls;
  const listings = cls.lineage.flatMap((layer) =>
    (staticCalls(model, name).get(layer.node) ?? [])
      .filter((call) => layer === cls || thisOwner(call) !== undefined)
      .map((call) => {
        const [keys, ...options] = argumentsOf(call).map((argument) => model.linker.valueOf(argument, staticFrame(cls, layer)));
        return listObject(model, keys, call, cls.name, options);
      }),
  );
  return join(listings);
}

function fromStaticProperty(cls: ClassInfo, name: string): Listing {
  const { linker } = cls.model;
  const listings = cls.lineage.toReversed().flatMap((layer) => {
    const declared = staticsOf(layer.node).some((member) => nameOf(member) === name)
      ? [staticMember(linker.pureRun(), layer.value, name, layer.node)]
      : [];
    return [...declared, ...assignedStatics(layer, name).map((node) => linker.valueOf(node))].map((value) =>
      listObject(cls.model, value, layer.node, layer.name),
    );
  });
  return join(listings);
}

function fromJsonSchema(cls: ClassInfo, name: string): Listing {
  const schema = staticValue(cls, name);
  if (isAbsent(schema)) return NOTHING;
  const { keys, open } = readJsonSchema(schema);
  return { keys: keys.map((key) => ({ ...key, node: key.node ?? cls.node, declaredIn: cls.name })), found: true, open, options: [schema] };
}

function listType({ types }: Model, type: Type | undefined, site: Node, declaredIn: string): Listing {
  const [only, ...others] = type ? types.present(type).filter((one) => types.isUnknowable(one) || types.isObject(one)) : [];
  const typed = only && others.length === 0 ? types.keys(only) : undefined;
  const keys = (typed ?? []).map(({ name, optional, symbol }): ListedKey => {
    const $acceptsUndefined = (): boolean => {
      const own = types.checker.getTypeOfSymbol(symbol);
      return types.isUnknowable(own) || types.mayBeUndefined(own);
    };
    return { name, node: site, declaredIn, facts: computedFacts({ $optional: () => optional, $acceptsUndefined }) };
  });
  return { keys, found: true, open: typed === undefined, options: [] };
}

/** The nearest `extends` clause that names the library's base or extends a class through the library. */
function libraryHeritage(cls: ClassInfo): ts.ExpressionWithTypeArguments | undefined {
  const layer = cls.lineage.find(({ base, parent }) => base?.kind !== "class" || !parent);
  return layer && heritageOf(layer.node);
}

function fromType(cls: ClassInfo, constructorToo: boolean, position = 0): Listing {
  const { types } = cls.model;
  const heritage = constructorToo ? libraryHeritage(cls) : heritageOf(cls.node);
  const argument = heritage?.typeArguments?.[position];
  if (!heritage || !(argument || constructorToo)) return NOTHING;
  if (argument) return listType(cls.model, types.checker.getTypeFromTypeNode(argument), argument, cls.name);
  const [signature] = types.at(heritage.expression).getConstructSignatures();
  return listType(
    cls.model,
    signature && !signature.typeParameters?.length ? types.checker.getParameterType(signature, 0) : undefined,
    heritage,
    cls.name,
  );
}

/** The constructor's type says what is required, and the schemas given to the base say the rest. JavaScript has only those. */
function fromConstructorType(cls: ClassInfo, { typeArgument, within }: Extract<KeySource, { in: "constructor-type" }>): Listing {
  const written = cls.lineage.toReversed().flatMap(({ base, name, node }) => {
    const given = base?.kind === "call" ? firstObjectIn(base) : undefined;
    const inner = given && within !== undefined ? entriesOf(given).find(({ key }) => textOf(key) === within) : undefined;
    const fields = inner?.value ?? given;
    return fields ? [listObject(cls.model, fields, node, name)] : [];
  });
  const schemas = join(written);
  const keys = schemas.keys.map((key): ListedKey => ({ ...key, facts: madeFrom(key.value ?? UNKNOWN), value: undefined }));
  const typed = fromType(cls, true, typeArgument);
  if (typed.open && schemas.found) return { ...schemas, keys };
  const withSchema = (key: ListedKey): ListedKey => {
    const schema = keys.findLast(({ name }) => name === key.name);
    return schema ? { ...schema, facts: combine(key.facts, schema.facts) } : key;
  };
  return { ...typed, keys: typed.keys.map(withSchema) };
}

export function listFactoryArgument(model: Model, base: Forced | undefined, declaredIn: string): Listing {
  return base?.kind === "call" && base.args[0] ? listObject(model, base.args[0], base.node, declaredIn) : NOTHING;
}

export function readKeySource(cls: ClassInfo, source: KeySource): Listing {
  switch (source.in) {
    case "factory-argument":
      return listFactoryArgument(cls.model, cls.foundation, cls.lineage.at(-1)!.name);
    case "static-property":
      return fromStaticProperty(cls, source.name);
    case "json-schema":
      return fromJsonSchema(cls, source.name);
    case "static-call":
      return fromStaticCalls(cls, source.name);
    case "constructor-type":
      return fromConstructorType(cls, source);
    case "type-argument":
      return fromType(cls, false);
  }
}
