// Fields whose place in a schema contradicts their type.
import { force, type Forced, isUndefined, textOf, UNDEFINED } from "../../evaluate/values.js";
import type { ClassInfo } from "../../model/class-info.js";
import { annotationsOf, type Description } from "../../model/input/annotations.js";
import { entryFor, partListing } from "../../model/input/exports.js";
import { declaredOf } from "../../model/input/kinds.js";
import { mayUsePlugin } from "../../model/input/plugins.js";
import { reflectedType } from "../../model/library/member-facts.js";
import { annotationOf, decorationOf, isProperty, type MemberInfo } from "../../model/members.js";
import type { Model } from "../../model/model.js";
import { variationOf } from "../../model/varying.js";
import { optionFacts, optionOf } from "../../transforms/facts.js";
import type { Schema } from "../../transforms/record/input.js";
import { cached, memoize } from "../../workspace/memo.js";
import { classReturnedBy } from "../../model/library/associations.js";
import type { Finding } from "./finding.js";
import { mayBeLeftOut, mayBeNull, promisesValue } from "./presence.js";

interface SchemaField {
  member: MemberInfo;
  description: Description;
  schema: Schema;
  roles: readonly ("input" | "output")[];
}

const rolesOf = (cls: ClassInfo): ("input" | "output")[] =>
  cls.decoration.applications.flatMap(({ root }) => entryFor(cls.model, root, ({ schema }) => schema?.classDecorators)?.entry ?? []);

interface Resolver {
  name: string | undefined;
  /** The class that it resolves a field of, where that is known. */
  of?: ClassInfo;
}

function resolversIn(cls: ClassInfo, schema: Schema): Resolver[] {
  const { model } = cls;
  const isResolver = (root: Forced): boolean =>
    partListing(
      model,
      root,
      (input) => input.schema,
      ({ resolvers }) => resolvers,
    ) === schema;
  const [subject] = cls.decoration.applications.flatMap(({ args, site }) => {
    const first = force(args[0] ?? UNDEFINED);
    return model.classOfValue(first) ?? classReturnedBy(model, first, site) ?? [];
  });
  return cls.members.flatMap((member) =>
    (member.decorators.length > 0 ? decorationOf(member).applications : [])
      .filter(({ root }) => isResolver(root))
      .flatMap(({ args }) =>
        [member.name, textOf(args[0]), textOf(optionFacts(args)(schema.alias))].map((name) => ({ name, of: subject })),
      ),
  );
}

const resolvers = memoize((_model: Model) => new Map<Schema, Resolver[]>());

function hasResolver({ member: { name, owner }, schema, description }: SchemaField): boolean {
  const { model } = owner;
  const all = cached(resolvers(model), schema, () =>
    schema.resolvers.flatMap((word) => model.project.index.classes([word])).flatMap((node) => resolversIn(model.classOfNode(node), schema)),
  );
  const names = [name, textOf(description.options(schema.alias)) ?? name];
  return all.some((one) => names.includes(one.name ?? "") && (!one.of || one.of.inherits(owner) || owner.inherits(one.of)));
}

function untyped({ member, description }: SchemaField): Finding | undefined {
  const reflected = description.type ? undefined : reflectedType(member);
  if (reflected?.kind !== "primitive" || reflected.value === "other") return undefined;
  return {
    rule: "invalid-field",
    message: `Building the schema throws: the type of '${member.name}' is recorded as ${String(reflected.value)}, which says too little.`,
    help: `Give the decorator a type function, such as ${reflected.value === "Array" ? "() => [String]" : "() => String"}.`,
  };
}

function wrongList({ member, description, schema }: SchemaField): Finding | undefined {
  const type = description.type?.();
  const isScalar = type?.kind === "global" || (type?.kind === "named" && type.library !== undefined && schema.scalars.includes(type.name));
  const isSingle = isScalar || (type?.kind === "class" && rolesOf(member.owner.model.classOfNode(type.node)).length > 0);
  const kinds = isSingle || type?.kind === "array" ? declaredOf(member)?.alternatives : undefined;
  if (!kinds?.every(({ kind }) => (kind === "array") === isSingle) || (!isSingle && kinds.some(({ kind }) => kind === "object")))
    return undefined;
  return {
    rule: "type-mismatch",
    message: `'${member.name}' is ${isSingle ? "an array, but a single value" : "a single value, but a list"} in the schema.`,
    help: isSingle ? "Put the type in brackets: () => [Type]." : "Take the brackets off the type, or make the field an array.",
    likely: true,
  };
}

function nullability({ description, schema }: SchemaField): boolean | undefined {
  const value = description.options(schema.nullable);
  return value.kind === "primitive" ? schema.nullableWhen.some((one) => one === value.value) : undefined;
}

/** Another decorator, such as a column's, may see to it that the field has a value, unless it too says that it need not. */
function mayBeFilledByOthers({ member, schema, description }: SchemaField): boolean {
  const { registry } = member.owner.model;
  const others = decorationOf(member).applications.filter(({ root }) => !registry.librariesOf(root).some(({ input }) => input));
  const saysNullable = others.some(({ args }) => {
    const value = optionFacts(args.filter((one) => force(one).kind === "object"))(schema.nullable);
    return value.kind === "primitive" && value.value === true;
  });
  return (others.length > 0 && !saysNullable) || !isUndefined(optionOf(description.options, schema.middleware));
}

function notNullable(field: SchemaField): Finding | undefined {
  const { member, description, schema, roles } = field;
  const hasDefault = member.initializer !== undefined || !isUndefined(description.options(schema.default));
  const isLeftOut = mayBeLeftOut(member) && !hasDefault;
  if (!(isLeftOut || mayBeNull(member)) || nullability(field) !== false || mayBeFilledByOthers(field)) return undefined;
  const isOutput = roles.includes("output");
  const outcome = isOutput ? "a result without a value fails the query" : `${isLeftOut ? "leaving it out" : "null"} is refused`;
  return {
    rule: "type-mismatch",
    message: `'${member.name}' ${isLeftOut ? "is optional" : "may be null"}, but is non-null in the schema, so ${outcome}.`,
    help: `Give the decorator { ${schema.nullable}: true }, or make the field required.`,
    likely: true,
  };
}

function staleDefault({ member, roles, description, schema }: SchemaField): Finding | undefined {
  const isInput = roles.length > 0 && roles.every((role) => role === "input");
  const variation = isInput && member.initializer && variationOf(member.owner.model, member.initializer);
  const given = description.varying(`$varying.${schema.default}`);
  const varies = variation || (roles.includes("input") && given.kind === "primitive" && given.value);
  if (!varies) return undefined;
  return {
    rule: "stale-default",
    message: `The default of '${member.name}' is ${String(varies)}, computed once for the schema, so every request gets the same one.`,
    help: "Make the field nullable, and supply the value in the resolver.",
  };
}

function nullableInput(field: SchemaField): Finding | undefined {
  const { member, roles, description, schema } = field;
  const hasDefault = member.initializer !== undefined || !isUndefined(description.options(schema.default));
  if (roles.includes("output") || roles.length === 0 || hasDefault || !nullability(field) || !promisesValue(member)) return undefined;
  return {
    rule: "unsound-type",
    message: `'${member.name}' is typed as required, but the schema lets it be left out or null.`,
    help: `Write '${member.name}?', or take away { ${schema.nullable}: true }.`,
  };
}

export function schemaFault(member: MemberInfo): Finding | undefined {
  const description = annotationsOf(member).descriptions.find(({ library, hidden }) => library.input?.schema && !hidden);
  const schema = description?.library.input?.schema;
  if (!description || !schema || !isProperty(member)) return undefined;
  const field: SchemaField = { member, description, schema, roles: rolesOf(member.owner) };
  const isCompleted = mayUsePlugin(member.owner, description.library);
  const thrown = isCompleted || (!annotationOf(member) && field.roles.length === 0) ? undefined : untyped(field);
  if (thrown || field.roles.length === 0) return thrown;
  const mismatch = wrongList(field) ?? (isCompleted ? undefined : notNullable(field));
  const isResolved = mismatch !== undefined && field.roles.includes("output") && hasResolver(field);
  return (isResolved ? undefined : mismatch) ?? staleDefault(field) ?? nullableInput(field);
}
