import type * as Public from "../model/types.js";
import type { ClassInfo } from "../model/class-info.js";
import { describeStep } from "../model/construction/describe.js";
import { factoriesOf, inferredCopies, lockOf, timelineOf } from "../model/construction/timeline.js";
import { receiptsOf } from "../model/input/receipts.js";
import { activationsOf } from "../model/library/activation.js";
import { decorationOf, isEmitted, isOptional } from "../model/members.js";
import { pointAt } from "../model/places.js";
import { shapesOf } from "../model/shapes.js";
import { fieldsOf, signatureOf } from "../model/signature.js";
import { locateName } from "../program/syntax.js";
import type { Location } from "../workspace/location.js";
import { memoize } from "../workspace/memo.js";
import { bareConstruction } from "./bare-construction.js";
import { hasValueEquality } from "./comparisons.js";
import { misusesOfDescription } from "./described-classes.js";
import { earlyReads } from "./early-reads.js";
import { earlyStaticReads } from "./early-statics.js";
import { orderFaults } from "./field-order.js";
import { hiddenAccessors } from "./hidden-accessors.js";
import { hiddenWrittenMembers } from "./hidden-members.js";
import { contradictoryOptions, frozenMismatch, invalidDeclaredFields } from "./invalid-declarations.js";
import { inputFaults } from "./input/index.js";
import { keptDefaults } from "./input/kept-defaults.js";
import { lateFields } from "./late-fields.js";
import { oneSidedRelations } from "./one-sided-relations.js";
import { overwrites } from "./overwrites.js";
import { redeclarations } from "./redeclarations.js";
import { refusedMembersOf } from "./refusals.js";
import { sharedDefaults } from "./shared-defaults.js";
import { skippedMembers } from "./skipped-construction.js";
import { staleDefaults } from "./stale-defaults.js";
import { unassignedFields } from "./unassigned-fields.js";
import { unemittedFields } from "./unemitted-fields.js";
import { uninheritedOptions } from "./uninherited-options.js";
import { idleDecorators, refusedActivations } from "./unobserved-members.js";
import { withUnsuppliedReads } from "./unsupplied-reads.js";

function inferredTransform(cls: ClassInfo): Public.TransformSummary | undefined {
  const timeline = timelineOf(cls);
  const factories = factoriesOf(cls).map((factory) => factory.timeline);
  const accessor = cls.members.flatMap((member) => (member.decorators.length > 0 ? [...decorationOf(member).accessors.values()] : []))[0];
  const lock = lockOf(timeline);
  const evidence = [
    { name: "a constructor that copies its argument", node: inferredCopies(timeline)[0]?.node },
    { name: "a factory that copies its argument", node: factories.flatMap(inferredCopies)[0]?.node },
    { name: `a constructor that ${lock?.how === "freeze" ? "freezes" : "seals"} the instance`, node: lock?.node },
    { name: "a decorator that defines an accessor", node: accessor },
  ].find(({ node }) => node);
  return evidence?.node && { source: "inference", name: evidence.name, location: pointAt(evidence.node) };
}

/** Each property is worked out when it is read, so a rule costs only what it looks at. */
class LazyClassModel implements Public.ClassModel {
  readonly name: string;
  readonly #cls: ClassInfo;

  constructor(cls: ClassInfo) {
    this.#cls = cls;
    this.name = cls.name;
  }

  get location(): Location {
    return locateName(this.#cls.node);
  }
  get classFields(): Public.ClassModel["classFields"] {
    return this.#cls.semantics.classFields;
  }

  get compiler(): string {
    const { name, isTypeScript } = this.#cls.semantics.compiler;
    return isTypeScript ? "tsc" : name;
  }
  get parent(): Public.ClassModel | undefined {
    return this.ancestors[0];
  }
  get ancestors(): Public.ClassModel[] {
    return this.#cls.lineage.slice(1).map(classModelOf);
  }
  get members(): Public.Member[] {
    return this.#cls.members.map((member) => {
      const { name, form, node, initializer } = member;
      return {
        name,
        form,
        location: locateName(node),
        hasInitializer: initializer !== undefined,
        optional: isOptional(member),
        emitted: isEmitted(member),
      };
    });
  }
  get transform(): Public.TransformSummary | undefined {
    const [shape] = shapesOf(this.#cls);
    if (shape)
      return { source: shape.transform.source, name: shape.transform.name, location: pointAt(shape.transform.origin ?? shape.site) };
    const [activation] = activationsOf(this.#cls);
    return activation
      ? { source: "library", name: activation.library.name, location: pointAt(activation.node) }
      : inferredTransform(this.#cls);
  }
  get fields(): Public.Field[] {
    return fieldsOf(this.#cls);
  }
  get frozen(): boolean {
    return shapesOf(this.#cls).some(({ frozen }) => frozen) || lockOf(timelineOf(this.#cls))?.how === "freeze";
  }
  get eq(): boolean {
    const [shape] = shapesOf(this.#cls);
    return shape && shape.transform.source !== "library" ? shape.eq === true : hasValueEquality(this.#cls);
  }
  get order(): boolean {
    return shapesOf(this.#cls).some(({ order }) => order);
  }
  get signature(): string {
    return signatureOf(this.#cls);
  }
  get timeline(): Public.TimelineStep[] {
    return timelineOf(this.#cls).steps.map(describeStep);
  }
  get receipts(): Public.Receipt[] {
    return receiptsOf(this.#cls);
  }
  get overwrites(): Public.Overwrite[] {
    const atRunTime = overwrites(this.#cls);
    return [...atRunTime, ...redeclarations(this.#cls, atRunTime)];
  }
  get keptDefaults(): Public.Objection[] {
    return keptDefaults(this.#cls);
  }
  get hiddenAccessors(): Public.HiddenAccessor[] {
    return [...hiddenAccessors(this.#cls), ...oneSidedRelations(this.#cls)];
  }
  get earlyReads(): Public.EarlyRead[] {
    return [...withUnsuppliedReads(this.#cls, earlyReads(this.#cls)), ...earlyStaticReads(this.#cls)];
  }
  get lateFields(): Public.LateField[] {
    return lateFields(this.#cls);
  }
  get frozenMismatch(): Public.FrozenMismatch | undefined {
    return frozenMismatch(this.#cls);
  }
  get orderFaults(): Public.OrderFault[] {
    return orderFaults(this.#cls);
  }
  get unemittedFields(): Public.UnemittedField[] {
    return unemittedFields(this.#cls);
  }
  get sharedDefaults(): Public.SharedDefault[] {
    return sharedDefaults(this.#cls);
  }
  get bareConstruction(): Public.BareConstruction | undefined {
    return bareConstruction(this.#cls);
  }
  get invalidFields(): Public.Objection[] {
    return [
      ...invalidDeclaredFields(this.#cls),
      ...refusedMembersOf(this.#cls, "invalid-field"),
      ...inputFaults(this.#cls, "invalid-field"),
      ...idleDecorators(this.#cls),
      ...skippedMembers(this.#cls),
      ...misusesOfDescription(this.#cls),
      ...uninheritedOptions(this.#cls),
    ];
  }
  get typeMismatches(): Public.Objection[] {
    return [...refusedMembersOf(this.#cls, "type-mismatch"), ...inputFaults(this.#cls, "type-mismatch")];
  }
  get unsoundTypes(): Public.Objection[] {
    return [...refusedMembersOf(this.#cls, "unsound-type"), ...inputFaults(this.#cls, "unsound-type")];
  }
  get staleDefaults(): Public.Objection[] {
    return [...refusedMembersOf(this.#cls, "stale-default"), ...inputFaults(this.#cls, "stale-default"), ...staleDefaults(this.#cls)];
  }
  get unassignedFields(): Public.UnassignedField[] {
    return unassignedFields(this.#cls);
  }
  get hiddenMembers(): Public.Objection[] {
    return hiddenWrittenMembers(this.#cls);
  }
  get invalidOptions(): Public.Objection[] {
    return [...contradictoryOptions(this.#cls), ...refusedActivations(this.#cls)];
  }
}

export const classModelOf: (cls: ClassInfo) => Public.ClassModel = memoize((cls: ClassInfo) => new LazyClassModel(cls));
