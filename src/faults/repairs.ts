import * as ts from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { timelineOf } from "../model/construction/timeline.js";
import { isDefinite, isOptional, type MemberInfo } from "../model/members.js";
import { shapesOf } from "../model/shapes.js";
import { hasModifier } from "../program/syntax.js";
import { type Emit, NATIVE } from "../toolchains/emit.js";
import type { Compiler } from "../toolchains/semantics.js";
import type { Edit, Fix } from "../workspace/location.js";

const insertAt = (position: number, text: string): Edit => ({ start: position, end: position, text });

function isLookedFor({ owner }: MemberInfo): boolean {
  const { steps } = timelineOf(owner);
  return (
    shapesOf(owner).some(({ transform }) => transform.construction.needsEmittedFields) ||
    steps.some(({ kind }) => kind === "observe" || kind === "lock")
  );
}

/** The compilers of the member's file for which a test holds. One that only runs a script counts if the script loads the file. */
function compilersWhere({ owner }: MemberInfo, holds: (emit: Emit) => boolean): Compiler[] {
  const mayCompile = ({ role, starts }: Compiler): boolean =>
    role !== "script" || !starts || owner.model.project.runTimeImports.leadTo(starts, owner.file);
  return owner.semantics.compilers.filter((compiler, index) => holds(compiler.emit) && (index === 0 || mayCompile(compiler)));
}

/** What to do instead, if a compiler of the file would reject `declare` on a field or give it another meaning. */
export function adviceInPlaceOfDeclare(member: MemberInfo): string | undefined {
  const { name, owner, decorators } = member;
  if (owner.javascript) return undefined;
  if (decorators.length > 0) return adviceForDecorated(member);
  const [refusing] = compilersWhere(member, (emit) => emit !== NATIVE && emit.declared !== "none");
  if (!refusing) return undefined;
  const merged = `Remove the field, and give its type in 'interface ${owner.name} { ${name}: … }' beside the class.`;
  if (refusing.emit.declared === undefined) return `${merged} 'declare' would do too, unless Babel compiles the file.`;
  const unless = refusing.advice?.declare ? `, unless you ${refusing.advice.declare}` : "";
  return `${merged} ${refusing.name} rejects 'declare'${unless}.`;
}

function adviceForDecorated(member: MemberInfo): string | undefined {
  const { name, owner } = member;
  if (owner.semantics.decorators !== "experimental") return undefined;
  const [failing] = compilersWhere(member, (emit) => emit.decoratedDeclared !== "none" || emit.decorators !== "experimental");
  if (failing && failing.emit.decoratedDeclared === undefined)
    return `Write 'declare ${name}' if neither Babel nor Bun compiles the file. Otherwise put the decorator on a getter and a setter.`;
  if (failing)
    return `'declare' does not work on a decorated field under ${failing.name}. Compile the file with tsc or SWC, or put the decorator on a getter and a setter.`;
  const [losing] = compilersWhere(member, (emit) => emit.declareLosesMetadata === true && emit.decoratorMetadata === true);
  return losing && `Write 'declare ${name}' and name the type in the decorator: ${losing.name} records no type for a 'declare' field.`;
}

/** Turns `title!: string` into `declare title: string`, where nothing needs the field to exist. */
export function declareFix(member: MemberInfo): Fix | undefined {
  const { node, form, owner, initializer, decorators } = member;
  const decoratorsAllow = decorators.length === 0 || owner.semantics.decorators === "experimental";
  if (!ts.isPropertyDeclaration(node) || form !== "field" || owner.javascript || initializer || !decoratorsAllow || isLookedFor(member))
    return undefined;
  if (adviceInPlaceOfDeclare(member)) return undefined;
  const keywords = [...(node.modifiers ?? [])].filter((modifier) => !ts.isDecorator(modifier));
  const override = keywords.find(({ kind }) => kind === SyntaxKind.OverrideKeyword);
  // The language does not allow `declare` beside `override` or `!`.
  const edits = [
    override
      ? { start: override.getStart(), end: override.end, text: "declare" }
      : insertAt((keywords[0] ?? node.name).getStart(), "declare "),
  ];
  if (isDefinite(member) && node.postfixToken) edits.push({ start: node.postfixToken.end - 1, end: node.postfixToken.end, text: "" });
  return { description: `Add 'declare' to '${member.name}'`, edits };
}

/** tsc rejects a hierarchy that has a name both as a property and as an accessor. */
function relativeKeepingProperty({ name, owner }: MemberInfo): string | undefined {
  const relatives = [...owner.lineage.slice(1), ...owner.model.subclassesOf(owner)];
  const staysProperty = (other: MemberInfo): boolean =>
    other.name === name && other.form !== "accessor" && !(other.initializer && other.decorators.length > 0);
  return relatives.find(({ members }) => members.some(staysProperty))?.name;
}

/** A compiler of standard decorators knows `accessor`. Only `tsc` may be set to leave both to an engine that knows neither. */
function compilerWithoutAccessors(member: MemberInfo): Compiler | undefined {
  const lacking = compilersWhere(member, ({ accessorKeyword }) => !accessorKeyword);
  return lacking.find(({ emit, isTypeScript }) => isTypeScript || emit.decorators !== "standard");
}

/** What to do instead, if adding `accessor` to a decorated field would not be enough, or would not run. */
export function adviceInPlaceOfAccessor(member: MemberInfo): string | undefined {
  const { node, name, form, owner } = member;
  if (form !== "field" || owner.javascript) return undefined;
  const lacking = compilerWithoutAccessors(member);
  if (lacking?.isTypeScript)
    return `Write 'accessor ${name}', with TypeScript 4.9 or later and a target from ES2015 up but below ESNext: for ESNext the keyword is left to the engine.`;
  if (lacking) {
    const otherwise = adviceInPlaceOfDeclare(member) ?? `Write 'declare ${name}', and give it its first value in the constructor.`;
    return `${otherwise} ${lacking.doubt ? "The compiler may not" : `${lacking.name} does not`} compile 'accessor' here.`;
  }
  const relative = relativeKeepingProperty(member);
  const changes = [
    isOptional(member) && "with '| undefined' in its type in place of '?'",
    hasModifier(node, ModifierFlags.Readonly) && "without 'readonly'",
    relative && `in '${relative}' too`,
  ].filter(Boolean);
  return changes.length > 0 ? `Write 'accessor ${name}', ${changes.join(" and ")}.` : undefined;
}

export function accessorFix(member: MemberInfo): Fix | undefined {
  const { node, form, owner, decorators, name } = member;
  const isDecoratedField = form === "field" && !owner.javascript && decorators.length > 0;
  if (!isDecoratedField || !ts.isPropertyDeclaration(node) || adviceInPlaceOfAccessor(member)) return undefined;
  return { description: `Add 'accessor' to '${name}'`, edits: [insertAt(node.name.getStart(), "accessor ")] };
}
