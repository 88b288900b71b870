// What the decorators of one member say about the values that it is sent.
import * as ts from "typescript/ast";
import { type Node, SyntaxKind } from "typescript/ast";
import { callFunction } from "../../evaluate/calls.js";
import { force, type Forced, UNDEFINED, UNKNOWN } from "../../evaluate/values.js";
import { nodesOfKind } from "../../program/node-scan.js";
import { type Application, decorateMember, expanded } from "../../transforms/decorators.js";
import { type Facts, flag, mayHaveAny, optionFacts, optionOf } from "../../transforms/facts.js";
import type { Describing, RuleSpec, Validating, ValueKind } from "../../transforms/record/input.js";
import type { OwnFact } from "../../transforms/record/vocabulary.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { memoize } from "../../workspace/memo.js";
import { decorationOf, type MemberInfo } from "../members.js";
import type { Model } from "../model.js";
import { varyingOptions } from "../varying.js";
import { entryFor, partListing } from "./exports.js";

export interface Rule extends Pick<RuleSpec, "role" | "absent"> {
  /** The decorator's name. A project's own rule has none. */
  name?: string;
  site: Node;
  library?: Validating;
  accepts?: readonly ValueKind[];
  /** It applies to an array's elements. Absent where that cannot be told. */
  each?: boolean;
  /** It may not run. */
  narrowed: boolean;
}

export interface Description {
  library: LibraryTransform;
  site: Node;
  optional: boolean;
  hidden: boolean;
  options: Facts;
  /** The facts `$varying.OPTION`. */
  varying: Facts;
  /** What its type function returns, if it is given one. */
  type?: () => Forced;
}

export interface Annotations {
  rules: Rule[];
  descriptions: Description[];
  /** The class that values are converted to. `reflected` is that of the member's type. */
  convertsTo?: Forced | "reflected";
  /** The function with which the project converts values. */
  custom?: Forced;
  exposed?: boolean;
  excluded?: boolean;
  /** A decorator may do any of the above. */
  unreadable?: boolean;
}

export const CUSTOM_RULE = { role: "check", absent: "unknown", narrowed: true } as const;

const LITERAL_KINDS: readonly ValueKind[] = ["string", "number", "boolean"];

function listedKinds(list: Forced): ValueKind[] | undefined {
  if (list.kind !== "array" || list.open) return undefined;
  const kinds = list.items.map(force).map((item) => LITERAL_KINDS.find((kind) => item.kind === "primitive" && typeof item.value === kind));
  return kinds.every((kind) => kind !== undefined) ? kinds : undefined;
}

function ruleOf({ args, site, uncertain }: Application, name: string, spec: RuleSpec, library: Validating): Rule {
  const options = optionFacts(args.slice(spec.optionsAt));
  const first = spec.accepts === "listed" ? force(args[0] ?? UNKNOWN) : UNKNOWN;
  const accepts = spec.accepts === "listed" ? listedKinds(first) : spec.accepts;
  const listsAbsent =
    first.kind === "array" && first.items.map(force).some((item) => item.kind === "primitive" && (item.value ?? null) === null);
  return {
    name,
    site,
    library,
    role: spec.role,
    absent: listsAbsent ? "unknown" : spec.absent,
    accepts,
    each: spec.role === "nested" || flag(options, library.ruleOptions.each, false),
    narrowed: uncertain === true || mayHaveAny(options, library.ruleOptions.narrowedBy),
  };
}

function resultOf(model: Model, getter: Forced, site: Node): Forced {
  return getter.kind === "function" ? force(callFunction(model.linker.pureRun(), getter, UNDEFINED, [UNKNOWN], site)) : UNKNOWN;
}

function descriptionOf(model: Model, { args, site }: Application, says: string, library: LibraryTransform, part: Describing): Description {
  const options = optionFacts(args);
  const is = (name: string, values: readonly unknown[], among: Facts = options): boolean => {
    const value = among(name as OwnFact);
    return value.kind === "primitive" && values.includes(value.value);
  };
  const ofItems = optionFacts([optionOf(options, part.items)]);
  const isHidden = ([name, values]: [string, unknown]): boolean => [options, ofItems].some((among) => is(name, values as unknown[], among));
  const first = force(args[0] ?? UNDEFINED);
  return {
    library,
    site,
    options,
    varying: varyingOptions(model, args),
    optional: says === "optional" || Object.entries(part.optional ?? {}).some(([name, value]) => is(name, [value])),
    hidden: says === "hidden" || Object.entries(part.hidden ?? {}).some(isHidden),
    type: first.kind === "object" || first.kind === "primitive" ? undefined : () => resultOf(model, first, site),
  };
}

function note(model: Model, found: Annotations, application: Application): void {
  const { root, args, site, uncertain } = application;
  const rule = entryFor(model, root, ({ validating }) => validating?.rules);
  const conversion = entryFor(model, root, ({ converting }) => converting?.decorators)?.entry;
  const described = entryFor(model, root, ({ describing }) => describing?.decorators);
  const libraries = model.registry.librariesOf(root);
  if (rule) found.rules.push(ruleOf(application, rule.name, rule.entry, rule.library.input!.validating!));
  else if (described && !uncertain)
    found.descriptions.push(descriptionOf(model, application, described.entry, described.library, described.library.input!.describing!));
  else if (libraries.length === 0 || libraries.some(({ input }) => input?.validating) || uncertain) found.unreadable = true;
  else if (conversion === "type")
    found.convertsTo = args.length > 1 ? UNKNOWN : args[0] ? resultOf(model, force(args[0]), site) : "reflected";
  else if (conversion === "custom") found.custom = force(args[0] ?? UNKNOWN);
  else if (conversion === "exposes") found.exposed = true;
  else if (conversion === "excludes") found.excluded = true;
}

function registersRule(model: Model, fn: Node): boolean {
  return nodesOfKind<ts.CallExpression>(fn, SyntaxKind.CallExpression).some(({ expression }) =>
    partListing(
      model,
      model.linker.valueOf(expression),
      ({ validating }) => validating,
      ({ registrars }) => registrars,
    ),
  );
}

/** Code that neither applies another decorator nor records a rule does something that is not seen. */
function noteOwnCode({ name, owner, decorators }: MemberInfo, found: Annotations): void {
  const { model } = owner;
  const isCombiner = (callee: Forced): boolean => model.registry.isCombiner(callee);
  const written = decorators.map((site) => ({ decorator: model.linker.valueOf(site.expression, owner.value.frame), site }));
  for (const one of expanded(written, isCombiner)) {
    if (one.decorator.kind !== "function") continue;
    if (registersRule(model, one.decorator.node)) found.rules.push({ ...CUSTOM_RULE, site: one.site });
    else if (!onlyApplies(model, one.decorator.node) || decorateMember(model.linker, name, [one], isCombiner).applications.length === 0)
      found.unreadable = true;
  }
}

/** A rule can be recorded for the target's class without the target itself being passed on. */
function onlyApplies(model: Model, fn: Node): boolean {
  const accesses = nodesOfKind<ts.PropertyAccessExpression>(fn, SyntaxKind.PropertyAccessExpression);
  return model.project.isOwn(fn.getSourceFile().fileName) && !accesses.some(({ name }) => name.text === "constructor");
}

export const annotationsOf = memoize((member: MemberInfo): Annotations => {
  const found: Annotations = { rules: [], descriptions: [], unreadable: member.owner.ambient };
  if (member.decorators.length === 0) return found;
  const { applications, runsCode } = decorationOf(member);
  for (const application of applications) note(member.owner.model, found, application);
  if (runsCode) noteOwnCode(member, found);
  return found;
});
