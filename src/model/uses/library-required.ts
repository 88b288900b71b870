import { textOf } from "../../evaluate/values.js";
import { escapeRegExp, wordPattern } from "../../program/syntax.js";
import { flag, isAbsent } from "../../transforms/facts.js";
import type { CallModel } from "../../transforms/transform.js";
import type { ClassInfo } from "../class-info.js";
import { isBare, isStore } from "../construction/steps.js";
import { timelineOf } from "../construction/timeline.js";
import { hasForeignDecorator, holds, memberFacts } from "../library/member-facts.js";
import { libraryOfShape } from "../library/shape.js";
import type { FieldInfo, Shape } from "../shape.js";

const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();
const isRelation = ({ facts }: FieldInfo): boolean => !isAbsent(facts("relation"));

/** A relation and the column that holds its key stand in for each other. */
function standsInFor(relation: FieldInfo, column: FieldInfo): boolean {
  const joinColumn = textOf(relation.facts("name"));
  const names = [column.name, textOf(column.facts("name")) ?? column.name].map(plain);
  if (joinColumn !== undefined) return names.includes(plain(joinColumn));
  return (
    names.some((name) => name.startsWith(plain(relation.name))) ||
    (!isAbsent(relation.facts("joined")) && relation.facts("name").kind !== "primitive")
  );
}

function hasStandIn({ fields }: Shape, field: FieldInfo, filled: ReadonlySet<string>): boolean {
  if (isRelation(field))
    return fields.some(
      (other) => !isRelation(other) && standsInFor(field, other) && (filled.has(other.name) || isAbsent(other.facts("nullable"))),
    );
  return fields.some((other) => isRelation(other) && filled.has(other.name) && standsInFor(other, field));
}

/** Some file has a hook, and the field is written somewhere or under a computed key. */
function mayBeHooked({ model: { project } }: ClassInfo, { transform: { hooks = [] } }: Shape, name: string): boolean {
  const hooked = hooks.length > 0 ? project.filesMatching(new RegExp(wordPattern(hooks))) : [];
  if (hooked.length === 0) return false;
  const key = escapeRegExp(name);
  const written = new RegExp(`\\.${key}\\s*(?:\\?\\?|\\|\\|)?=(?![=>])|\\bset\\w*\\(\\s*(?:["'\`]${key}["'\`]|\\{)`);
  return (
    project.filesMatching(written).length > 0 ||
    hooked.some((file) => /\]\s*(?:\?\?|\|\|)?=(?![=>])|\.assign\(|\bset\w*\(\s*\w/.test(project.text(file)))
  );
}

/** The instance's own code may fill any field: a hook, a setter that is given a value, or a constructor that cannot be followed. */
function fillsItself(cls: ClassInfo, shape: Shape, filled: ReadonlySet<string>): boolean {
  const library = libraryOfShape(shape);
  const members = cls.lineage.flatMap((layer) => layer.members);
  const hasHook =
    library &&
    members.some(
      (member) =>
        member.form === "method" &&
        member.decorators.length > 0 &&
        (!isAbsent(memberFacts(member, library)("hook")) || hasForeignDecorator(member)),
    );
  const hasSetter =
    members.some(({ form, name }) => form === "setter" && filled.has(name)) ||
    shape.fields.some(({ name, facts }) => filled.has(name) && !isAbsent(facts("set")));
  const { steps, complete } = timelineOf(cls);
  return hasHook || hasSetter || !complete || steps.some((step) => step.kind === "escape" && step.to === "function");
}

/** The required fields that nothing has filled and nothing can still fill. */
export function unfilledFields(cls: ClassInfo, shape: Shape, call: CallModel, filled: ReadonlySet<string>): FieldInfo[] {
  const { required } = shape.transform;
  if (
    !required ||
    (call.updatesByKey && shape.fields.some(({ name, facts }) => filled.has(name) && flag(facts, "primary", false) !== false))
  )
    return [];
  const stored = new Set(call.plain ? [] : timelineOf(cls).steps.flatMap((step) => (isStore(step) && !isBare(step) ? [step.key] : [])));
  const absent = shape.fields.filter((field) => {
    const { name, facts, member } = field;
    if (filled.has(name) || stored.has(name) || !holds(cls.model, facts, required)) return false;
    return !(member && hasForeignDecorator(member)) && !hasStandIn(shape, field, filled) && !mayBeHooked(cls, shape, name);
  });
  return absent.length === 0 || (!call.plain && fillsItself(cls, shape, filled)) ? [] : absent;
}
