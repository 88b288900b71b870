// The type that a decorator's options name for a field, and how it is wrapped there.
import { callFunction } from "../../evaluate/calls.js";
import { propertyOf } from "../../evaluate/objects.js";
import { force, type Forced, isUndefined, primitive, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import type { Type } from "../../program/types.js";
import { combine, computedFacts, type Facts, NO_FACTS, prefixed } from "../../transforms/facts.js";
import type { TypeSpelling } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { annotationOf, type MemberInfo } from "../members.js";
import { typeKind } from "./declared-type.js";
import { applicationFacts, knownApplications, libraryDecorators } from "./member-facts.js";

interface Naming {
  /** Absent where it cannot be told. */
  spelling?: string;
  type(): Forced;
}

const UNREADABLE: Naming = { type: () => UNKNOWN };
const MOST_WRAPPINGS = 4;

function unwrapType(member: MemberInfo, option: string, value: Forced, depth: number): Naming {
  const inside = (inner: Forced, wrap: (spelling: string) => string): Naming => {
    const { spelling, type } = depth < MOST_WRAPPINGS ? unwrapType(member, option, inner, depth + 1) : UNREADABLE;
    return { spelling: spelling && wrap(spelling), type };
  };
  switch (value.kind) {
    case "object":
      return inside(force(propertyOf(value, option)), (spelling) => `{ ${spelling} }`);
    case "array":
      return inside(force(value.items[0] ?? UNDEFINED), (spelling) => `[${spelling}]`);
    case "function": {
      const returned = callFunction(member.owner.model.linker.pureRun(), value, UNDEFINED, [], member.node);
      return inside(force(returned), (spelling) => `() => ${spelling}`);
    }
    case "named":
      return value.library ? { spelling: "T", type: () => value } : UNREADABLE;
    case "global":
    case "class":
    case "primitive":
      return { spelling: "T", type: () => value };
    default:
      return UNREADABLE;
  }
}

/** The class that a member's annotation names, alone or as the element of an array. */
function annotatedClass(member: MemberInfo): Forced {
  const { types, linker } = member.owner.model;
  const annotation = annotationOf(member);
  const only = (type: Type | undefined): Type | undefined => {
    const present = type ? types.present(type) : [];
    return present.length === 1 ? present[0] : undefined;
  };
  const whole = only(annotation && types.checker.getTypeFromTypeNode(annotation));
  const type = whole && types.checker.isArrayType(whole) ? only(whole.getNumberIndexType()) : whole;
  const symbol = type && types.isObject(type) ? type.getSymbol() : undefined;
  return symbol?.valueDeclaration ? force(linker.symbolValue(symbol)) : UNKNOWN;
}

function firstArgumentOf(member: MemberInfo, library: LibraryTransform): Forced | undefined {
  const application = libraryDecorators(member, library).find(({ implied }) => implied.$field)?.application;
  return application && (application.uncertain ? UNKNOWN : force(application.args[0] ?? UNDEFINED));
}

function namingOf(member: MemberInfo, option: string, first: Forced): Naming {
  const namesNone = isUndefined(first) || (first.kind === "object" && isUndefined(force(propertyOf(first, option))));
  return namesNone ? { spelling: "reflected", type: () => annotatedClass(member) } : unwrapType(member, option, first, 0);
}

const hasFields = (cls: ClassInfo, library: LibraryTransform): boolean =>
  cls.lineage.some(({ members }) => members.some((member) => libraryDecorators(member, library).some(({ implied }) => implied.$field)));

function nameOfType({ owner: { model } }: MemberInfo, library: LibraryTransform, type: Forced): Forced {
  if (type.kind === "global") return primitive(type.path);
  if (type.kind === "named" && type.library) return primitive(`${type.library.module}.${type.name}`);
  const cls = model.classOfValue(type);
  if (cls) return cls.ambient ? UNKNOWN : primitive(hasFields(cls, library) ? "model" : "class");
  return type.kind === "primitive" ? type : UNKNOWN;
}

/** An earlier field of the file, of another type, is given the very same object of options. */
function sharesOptionsWithOtherType(member: MemberInfo, library: LibraryTransform, first: Forced): boolean {
  if (first.kind !== "object" || !first.shared || !first.node) return false;
  const members = member.owner.model.classesIn(member.node.getSourceFile()).flatMap((cls) => cls.members);
  const earliest = members.find((other) => {
    const options = firstArgumentOf(other, library);
    return options?.kind === "object" && options.node === first.node;
  });
  const [theirs, ours] = [typeKind(earliest ?? member), typeKind(member)];
  return theirs.kind === "primitive" && ours.kind === "primitive" && theirs.value !== ours.value;
}

export function namedTypeFacts(member: MemberInfo, library: LibraryTransform): Facts {
  const option = library.fields.typeOption;
  const first = option && firstArgumentOf(member, library);
  if (!option || !first) return NO_FACTS;
  const { model } = member.owner;
  let known: Naming | undefined;
  const naming = (): Naming => (known ??= namingOf(member, option, first));
  const ofNamedClass: Facts = (name) => {
    const cls = model.classOfValue(naming().type());
    const decorators = cls && knownApplications(model, library, cls.decoration.applications, library.model.recognise.classDecorators);
    return decorators && !cls.decoration.runsCode ? combine(...decorators.map(applicationFacts))(name) : UNKNOWN;
  };
  return combine(
    computedFacts({
      $typeSpelling: () => (naming().spelling as TypeSpelling | undefined) ?? UNKNOWN,
      $typeNamed: () => nameOfType(member, library, naming().type()),
      $sharesOptionsWithOtherType: () => sharesOptionsWithOtherType(member, library, first),
    }),
    prefixed("$typeClass", ofNamedClass),
  );
}
