// Own properties that hide a method, accessor or prototype value which is written out in the hierarchy.
import * as ts from "typescript/ast";
import { ModifierFlags, type Node, SyntaxKind } from "typescript/ast";
import { Guard } from "../evaluate/run.js";
import { staticsOf } from "../evaluate/statics.js";
import type { ClassInfo } from "../model/class-info.js";
import { isBare, isStore, type Step, type Store } from "../model/construction/steps.js";
import { timelineOf } from "../model/construction/timeline.js";
import { mayComeFromBase } from "../model/construction/unread-bases.js";
import { isDefined } from "../model/members.js";
import { causeAt, partIn, placeIn } from "../model/places.js";
import { type PrototypeMember, prototypeOf } from "../model/prototype-members.js";
import type { Objection } from "../model/types.js";
import { mentionsOfClass } from "../model/uses/class-mentions.js";
import { accessesIn, prototypeUses, writesOfField } from "../model/uses/field-uses.js";
import { isWritten, lookUp } from "../program/scope.js";
import { accessedKey, type AccessNode, decoratorsOf, hasModifier, isAccess, nameOf, wrapped } from "../program/syntax.js";
import { isTypeChecked } from "../program/type-checking.js";
import { hiddenMembers } from "./hidden-accessors.js";
import { fieldsOverInherited } from "./hidden-inherited.js";
import { declareFix } from "./repairs.js";

const NOUN: Record<PrototypeMember["kind"], string> = { method: "method", getter: "getter", setter: "accessor", value: "prototype value" };

/** It becomes an own property whatever the prototype has under its name. */
const makesOwn = (store: Store, hidden: PrototypeMember): boolean =>
  !store.bySetter && (store.kind === "define" || hidden.kind === "method" || hidden.kind === "value");

function isOfParameter({ expression }: AccessNode): boolean {
  return ts.isIdentifier(expression) && lookUp(expression.text, expression).some(ts.isParameterDeclaration);
}

/** The construction looks at the prototype's member first, as `bind` does, or takes the own property away again. */
function isDeliberate(steps: readonly Step[], store: Store): boolean {
  const position = steps.indexOf(store);
  const mentionsItself = (): boolean => {
    const source = store.member?.initializer ?? wrapped(store.node).parent;
    return !isBare(store) && accessesIn(source, store.key).some((access) => !isWritten(access) && !isOfParameter(access));
  };
  return steps.slice(position + 1).some((step) => step.kind === "delete" && (step.key ?? store.key) === store.key) || mentionsItself();
}

/** A base class's own property, and a subclass that thinks it overrides it. */
function overridesInVain(cls: ClassInfo): Objection[] {
  const { project } = cls.model;
  const { steps } = timelineOf(cls);
  return [...prototypeOf(cls).values()].flatMap((hidden): Objection[] => {
    const { name, node, kind } = hidden;
    const stores = steps.filter(isStore).filter(({ key, guard }) => key === name && guard === Guard.none);
    const [store] = stores;
    if (!store || !makesOwn(store, hidden) || stores.some((one) => isDeliberate(steps, one))) return [];
    const isOfLanguage = !store.member && store.kind === "define" && cls.foundation?.kind === "global" && isSuperCall(store.node);
    if (!isOfLanguage && (store.owner === cls || stores.at(-1)!.owner === cls || store.member?.decorators.length)) return [];
    const isKnownToTsc = !isOfLanguage && kind !== "value" && (store.member !== undefined || store.owner.javascript);
    if (isKnownToTsc && isTypeChecked(project, node)) return [];
    // A base that has the member on its own prototype too replaces it on purpose, and one that is given it offers a choice.
    if (!isOfLanguage && (store.owner.lineage.some((layer) => prototypeOf(layer).has(name)) || store.value.kind === "argument")) return [];
    const maker = isOfLanguage ? "the language's error class" : `'${store.owner.name}'`;
    return [
      {
        location: placeIn(cls, node),
        message: `The ${NOUN[kind]} '${name}' is never used: ${maker} gives each instance its own '${name}', which hides it.`,
        help: isOfLanguage
          ? `Pass the finished value to 'super', or delete this.${name} after that call.`
          : `Declare '${name}' the same way in both classes: on the prototype, or as a field.`,
        cause: causeAt(store.node, "the own property is made here"),
        likely: isOfLanguage && store.value.kind === "argument" && !isRequiredParameter(store.node),
      },
    ];
  });
}

/** The members that the prototype chain has under the keys which the construction assigns, each with the first such store. */
function assignedOverPrototype(cls: ClassInfo): { store: Store; hidden: PrototypeMember }[] {
  const { steps } = timelineOf(cls);
  return steps.flatMap((store) => {
    if (store.kind !== "assign" || !store.adds || store.guard >= Guard.unknown) return [];
    const owner = cls.lineage.find(
      (layer) => layer.members.some((one) => one.name === store.key && one.form !== "field") || prototypeOf(layer).has(store.key),
    );
    const hidden = owner && prototypeOf(owner).get(store.key);
    const isOurs = hidden && (hidden.owner === cls || store.owner === cls);
    const isKnownToTsc = (): boolean => isTypeChecked(cls.model.project, store.owner === cls ? store.node : hidden!.node);
    return isOurs && !isKnownToTsc() && !isDeliberate(steps, store) ? [{ store, hidden }] : [];
  });
}

/** In code that `tsc` does not check, a constructor assigns to a getter, or stores data under a method's name. */
function clashingAssignments(cls: ClassInfo): Objection[] {
  return assignedOverPrototype(cls).flatMap(({ store, hidden }): Objection[] => {
    const { name, kind, node, owner } = hidden;
    const place = store.owner === cls ? (partIn(cls, store) ?? store.node) : node;
    const found = {
      location: placeIn(cls, place),
      cause: place === node ? causeAt(store.node, "it is assigned here") : causeAt(node, `the ${NOUN[kind]} is here`),
    };
    if (kind === "getter") {
      const { steps } = timelineOf(cls);
      const mayBeRedefined = steps
        .slice(0, steps.indexOf(store))
        .some((step) => step.kind === "escape" && (step.to === "function" || step.withArguments));
      const isMended = prototypeUses(owner).length > 0 || cls.model.subclassesOf(cls).some((one) => prototypeOf(one).has(name));
      if (mayBeRedefined || isMended || (!cls.transparent && mayComeFromBase(cls, name))) return [];
      const message = `'${name}' has only a getter, so assigning it while '${cls.name}' is constructed throws.`;
      return [{ ...found, message, help: "Add a setter, or keep the value under another name.", likely: store.guard !== Guard.none }];
    }
    // A base's property and a subclass's method are an override in vain.
    if (kind !== "method" || store.owner !== cls || store.member || !isData(store, node)) return [];
    const message = `The value stored in '${name}' hides the method of '${owner.name}', so calling it throws.`;
    return [{ ...found, message, help: "Rename the method or the property.", likely: true }];
  });
}

/** Surely no function: a literal, or what the method itself gives out as a value. */
function isData({ key, value }: Store, method: Node): boolean {
  if (value.kind === "array" || value.kind === "object" || (value.kind === "primitive" && (value.value ?? null) !== null)) return true;
  const returnsIt = (access: AccessNode): boolean =>
    access.expression.kind === SyntaxKind.ThisKeyword && ts.isReturnStatement(wrapped(access).parent);
  return value.kind !== "function" && accessesIn(method, key).some(returnsIt);
}

const isSuperCall = (node: Node): node is ts.CallExpression =>
  ts.isCallExpression(node) && node.expression.kind === SyntaxKind.SuperKeyword;

function isRequiredParameter(call: Node): boolean {
  const [first] = isSuperCall(call) ? call.arguments : [];
  const [parameter] = first && ts.isIdentifier(first) ? lookUp(first.text, first) : [];
  return parameter !== undefined && ts.isParameterDeclaration(parameter) && parameter.type !== undefined && !parameter.questionToken;
}

/** A field that is defined over what its own class or an ancestor has on the prototype. */
function fieldsOverPrototype(cls: ClassInfo): Objection[] {
  const { project } = cls.model;
  return cls.members.filter(isDefined).flatMap((member): Objection[] => {
    const { name, node, form, initializer, decorators } = member;
    const hidden = cls.lineage.map((layer) => prototypeOf(layer).get(name)).find(Boolean);
    if (!hidden || decorators.length > 0 || hiddenMembers(cls).has(member)) return [];
    const isAccessor = hidden.kind === "getter" || hidden.kind === "setter";
    const isDuplicate = hidden.owner === cls && hidden.kind !== "value";
    if ((isAccessor || isDuplicate) && isTypeChecked(project, node)) return [];
    // A value of its own replaces the other on purpose, unless there is a setter that expects it.
    const hasValue = form === "parameter" || initializer !== undefined;
    if (hidden.kind !== "setter" && (hasValue || writesOfField(cls, name).some(({ expression }) => !isPrototype(expression)))) return [];
    const { steps } = timelineOf(cls);
    const stores = steps.filter(isStore).filter(({ key }) => key === name);
    if (stores[0]?.member !== member || steps.some(({ kind }) => kind === "delete" || (kind === "copy" && hidden.kind !== "setter")))
      return [];
    const consequence = hidden.kind === "setter" ? "its getter and setter never run" : "it reads as undefined";
    return [
      {
        location: placeIn(cls, node),
        message: `The field '${name}' hides the ${NOUN[hidden.kind]} of '${hidden.owner.name}', so ${consequence}.`,
        help: hasValue
          ? "Assign the value in the constructor."
          : `Remove the field${cls.javascript ? "" : `, or write 'declare ${name}'`}.`,
        cause: causeAt(hidden.node, `the ${NOUN[hidden.kind]} is here`),
        fix: declareFix(member),
        likely: hasValue,
      },
    ];
  });
}

const isPrototype = (node: Node): boolean => isAccess(node) && accessedKey(node) === "prototype";

/** A static field that is defined over an ancestor's static setter, or bare over its value. */
function staticsOverInherited(cls: ClassInfo): Objection[] {
  const fields = staticsOf(cls.node).filter(ts.isPropertyDeclaration);
  return fields.flatMap((field): Objection[] => {
    const name = ts.isPrivateIdentifier(field.name) ? undefined : nameOf(field);
    const declaredIn = (layer: ClassInfo): Node[] => staticsOf(layer.node).filter((member) => nameOf(member) === name);
    const owner = name === undefined ? undefined : cls.lineage.slice(1).find((layer) => declaredIn(layer).length > 0);
    if (!owner || owner.ambient || hasModifier(field, ModifierFlags.Ambient | ModifierFlags.Accessor)) return [];
    const isDefined = (field.initializer ? cls.semantics.initialized : cls.semantics.bare) === "define";
    if (!isDefined || decoratorsOf(field).length + decoratorsOf(cls.node).length > 0) return [];
    const setter = declaredIn(owner).find(ts.isSetAccessorDeclaration);
    const valued = declaredIn(owner).find((member) => !ts.isPropertyDeclaration(member) || member.initializer);
    const isAssigned = (mention: Node): boolean => {
      const { parent } = wrapped(mention);
      return isAccess(parent) ? (accessedKey(parent) ?? name) === name && isWritten(parent) : ts.isCallExpression(parent);
    };
    if (!setter && (field.initializer || !valued || cls.lineage.flatMap(mentionsOfClass).some(isAssigned))) return [];
    return [
      {
        location: placeIn(cls, field),
        message: `The static field '${name}' hides that of '${owner.name}', so ${setter ? "its setter never runs" : "it reads as undefined"}.`,
        help: field.initializer
          ? `Assign it in a static block: static { this.${name} = …; }`
          : "Remove the field, or add 'declare' in TypeScript.",
        cause: causeAt((setter ?? valued)!, "the inherited member is here"),
        likely: field.initializer !== undefined,
      },
    ];
  });
}

export function hiddenWrittenMembers(cls: ClassInfo): Objection[] {
  if (cls.ambient) return [];
  const hasPrototypeMembers = cls.lineage.some((layer) => prototypeOf(layer).size > 0);
  const ofPrototype = hasPrototypeMembers
    ? [...(cls.base ? overridesInVain(cls) : []), ...clashingAssignments(cls), ...fieldsOverPrototype(cls)]
    : [];
  return cls.base ? [...ofPrototype, ...fieldsOverInherited(cls), ...staticsOverInherited(cls)] : ofPrototype;
}
