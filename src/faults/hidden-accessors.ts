import * as ts from "typescript/ast";
import type { Node } from "typescript/ast";
import { Guard } from "../evaluate/run.js";
import type { ClassInfo } from "../model/class-info.js";
import { installedDecorationOf } from "../model/construction/running.js";
import { timelineOf } from "../model/construction/timeline.js";
import { observedBefore } from "../model/library/activation.js";
import { installedByAssociations } from "../model/library/associations.js";
import { libraryDecorators } from "../model/library/member-facts.js";
import { hasAccessor, libraryOfShape } from "../model/library/shape.js";
import { decorationOf, isDefined, isProperty, type MemberInfo } from "../model/members.js";
import { causeAt, placeIn } from "../model/places.js";
import { fieldNamed, type Shape } from "../model/shape.js";
import { shapesOf } from "../model/shapes.js";
import type { HiddenAccessor } from "../model/types.js";
import { nodesOfKind } from "../program/node-scan.js";
import { isGlobalMember, isWritten } from "../program/scope.js";
import { accessedKey, type AccessNode, isAccess, isCall, unwrap, wrapped } from "../program/syntax.js";
import { flag } from "../transforms/facts.js";
import type { Transform } from "../transforms/transform.js";
import { joined } from "../workspace/lists.js";
import { memoize } from "../workspace/memo.js";
import { refusalOf } from "./refusals.js";
import { accessorFix, adviceInPlaceOfAccessor, adviceInPlaceOfDeclare, declareFix } from "./repairs.js";

interface Installation {
  hides: HiddenAccessor["hides"];
  node: Node;
  transform?: Transform;
  consequence?: string;
  likely?: boolean;
  /** Every subclass uncovers it, so the value behind it is neither hidden nor overwritten. */
  repairedBelow?: boolean;
}

function byShape(shape: Shape, member: MemberInfo): Installation | undefined {
  const { transform } = shape;
  const field = fieldNamed(shape, member.name);
  if (field && hasAccessor(shape, field) && !transform.broken) {
    return {
      hides: "accessor",
      node: field.member?.node === field.node && field.member === member ? (member.decorators[0] ?? shape.site) : field.node,
      transform,
      likely: flag(field.facts, "$unsure", false),
    };
  }
  const library = libraryOfShape(shape);
  const installed = library?.accessors.installed
    ? installedByAssociations(shape.owner, library).find(({ name }) => name === member.name)
    : undefined;
  // A value in place of the method is meant to replace it.
  if (installed?.kind === "method" && member.initializer) return undefined;
  if (installed?.kind === "method") return { hides: "method", node: installed.node, transform, consequence: "calling it throws" };
  if (installed)
    return {
      hides: "accessor",
      node: installed.node,
      transform,
      consequence: `the included rows are replaced by ${member.initializer ? "its initializer" : "undefined"}`,
    };
  // A decorated `accessor` or setter of a base class carries the library's behaviour.
  const carries = (one: MemberInfo): boolean =>
    one.form === "accessor" || one.form === "setter"
      ? library !== undefined && libraryDecorators(one, library).length > 0
      : isProperty(one);
  const inherited = library && member.owner.parent?.find(member.name, carries);
  return inherited?.form === "accessor" || inherited?.form === "setter"
    ? { hides: "accessor", node: inherited.node, transform }
    : undefined;
}

function byOwnDecorator(cls: ClassInfo, { name }: MemberInfo): Installation | undefined {
  for (const layer of cls.lineage) {
    const decorated =
      layer.semantics.decorators === "standard"
        ? []
        : layer.members.filter((member) => member.name === name && member.decorators.length > 0 && member.form !== "parameter");
    const node = [layer.decoration, ...decorated.map(decorationOf)].map(({ accessors }) => accessors.get(name)).find(Boolean);
    if (node) return { hides: "accessor", node };
  }
  return undefined;
}

/** A package may have ways of its own to mend the instance, which are not seen. */
function byInstalledDecorator(member: MemberInfo): Installation | undefined {
  const isExperimental = member.decorators.length > 0 && member.form === "field" && member.owner.semantics.decorators === "experimental";
  const node = isExperimental ? installedDecorationOf(member)?.accessors.get(member.name) : undefined;
  return node && { hides: "accessor", node, likely: true };
}

/** A method may take the own property away once the instance is in use, as a base class for elements often does. */
function isDeletedLater(cls: ClassInfo, { name }: MemberInfo): boolean {
  const deletes = ({ expression }: ts.DeleteExpression): boolean => {
    const target = unwrap(expression);
    return isAccess(target) && unwrap(target.expression).kind === ts.SyntaxKind.ThisKeyword && (accessedKey(target) ?? name) === name;
  };
  const methods = cls.lineage.flatMap(({ members }) => members).filter(({ form }) => form === "method");
  const repairs = (method: Node): boolean =>
    nodesOfKind<ts.DeleteExpression>(method, ts.SyntaxKind.DeleteExpression).some(deletes) &&
    nodesOfKind<AccessNode>(method, ts.SyntaxKind.ElementAccessExpression, ts.SyntaxKind.PropertyAccessExpression).some(
      (access) => isWritten(access) && !ts.isDeleteExpression(wrapped(access).parent) && (accessedKey(access) ?? name) === name,
    );
  return methods.some(({ node }) => repairs(node));
}

const definesUnknownKeys = (node: Node): boolean =>
  isCall(node) && ["Object", "Reflect"].some((owner) => isGlobalMember(node.expression, owner, "defineProperty", "defineProperties"));

/** The own property is deleted or redefined afterwards, which uncovers the accessor. */
function isUncovered(cls: ClassInfo, member: MemberInfo): boolean {
  const { steps, complete } = timelineOf(cls);
  const later = steps.slice(steps.findIndex((step) => step.kind === "define" && step.member === member) + 1);
  return (
    !complete ||
    isDeletedLater(cls, member) ||
    later.some(
      (step) =>
        (step.kind === "delete" && (step.key ?? member.name) === member.name) ||
        (step.kind === "escape" && definesUnknownKeys(step.node)) ||
        (step.kind === "define" && !step.member && step.key === member.name && step.guard < Guard.deferred),
    )
  );
}

/** A base class that is never constructed by itself may leave the repair to the classes that are. */
function isUncoveredInEveryLeaf(cls: ClassInfo, member: MemberInfo): boolean {
  const inheritors = cls.model.subclassesOf(cls).filter((subclass) => subclass.find(member.name) === member);
  const leaves = inheritors.filter((subclass) => !inheritors.some(({ parent }) => parent === subclass));
  return leaves.length > 0 && leaves.every((leaf) => isUncovered(leaf, member));
}

function installationUnder(cls: ClassInfo, member: MemberInfo): Installation | undefined {
  const observed = observedBefore(cls, member);
  if (observed) return { hides: "accessor", node: observed.node, transform: observed.library };
  const found =
    shapesOf(cls)
      .map((shape) => byShape(shape, member))
      .find(Boolean) ??
    byOwnDecorator(cls, member) ??
    byInstalledDecorator(member);
  return found && !isUncovered(cls, member) ? found : undefined;
}

export const hiddenMembers = memoize((cls: ClassInfo): Map<MemberInfo, Installation> => {
  const hidden = new Map<MemberInfo, Installation>();
  const defined = joined(cls.ownLayers, ({ members }) => members.filter(isDefined));
  // A base class's field also hides what is installed on a subclass.
  const sharesKeys =
    defined.length > 0 && shapesOf(cls).some(({ transform }) => transform.fields.sources?.some((source) => source.in === "static-call"));
  const subclasses = sharesKeys ? cls.model.subclassesOf(cls) : [];
  for (const member of defined) {
    const own = installationUnder(cls, member);
    const inheritors = subclasses.filter((subclass) => subclass.find(member.name) === member);
    const repairedBelow = own && isUncoveredInEveryLeaf(cls, member);
    const installation = own ?? inheritors.map((subclass) => installationUnder(subclass, member)).find(Boolean);
    if (installation && !refusalOf(cls, member)) hidden.set(member, { ...installation, repairedBelow });
  }
  return hidden;
});

function repairFor(member: MemberInfo, transform: Transform | undefined): Pick<HiddenAccessor, "repair" | "fix" | "advice"> {
  const needsValue = member.initializer !== undefined || member.form === "parameter";
  const asAccessor = transform?.accessors.hiding?.repair === "accessor" && member.decorators.length > 0;
  if (asAccessor && (needsValue || member.owner.semantics.decorators !== "experimental"))
    return { repair: "accessor", fix: accessorFix(member), advice: adviceInPlaceOfAccessor(member) };
  const advice = adviceInPlaceOfDeclare(member);
  if (needsValue) {
    const elsewhere = `Give '${member.name}' its first value in the constructor or as the library's default.`;
    return { repair: "move-initializer", advice: advice && `${elsewhere} ${advice}` };
  }
  return member.owner.javascript ? { repair: "remove" } : { repair: "declare", fix: declareFix(member), advice };
}

export function hiddenAccessors(cls: ClassInfo): HiddenAccessor[] {
  const reportedElsewhere = (member: MemberInfo): boolean => member.owner !== cls && hiddenElsewhere(cls, member);
  return [...hiddenMembers(cls)]
    .filter(([member, { repairedBelow }]) => !repairedBelow && !reportedElsewhere(member))
    .map(([member, { hides, node, transform, consequence, likely }]) => {
      const { repair, fix, advice } = repairFor(member, transform);
      const hiding = transform?.accessors.hiding;
      return {
        name: member.name,
        location: placeIn(cls, member.node),
        hides,
        installedBy: transform ? (transform.source === "library" ? transform.name : `'${transform.name}'`) : "its decorator",
        consequence:
          consequence ?? (member.initializer && hiding?.withInitializer) ?? hiding?.consequence ?? "its getter and setter never run",
        repair,
        advice,
        fix: member.owner.file === cls.file ? fix : undefined,
        cause: causeAt(node, `the ${hides} comes from here`),
        likely,
      };
    });
}

/** A mixin's field that hides an accessor whatever the base is gets reported in the mixin. */
function hiddenElsewhere({ model }: ClassInfo, member: MemberInfo): boolean {
  return [...hiddenMembers(model.classOfNode(member.owner.node)).keys()].some(({ node }) => node === member.node);
}
