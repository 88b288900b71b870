import type { Describing, Schema } from "../record/input.js";
import { defineLibrary } from "../record/library.js";
import { BUILD_FILES, mappings } from "./nest.js";

type Option = "nullable" | "defaultValue" | "name" | "middleware" | "omitDefaultValues";

const describing: Describing<Option> = { decorators: { Field: "field", HideField: "hidden" }, optional: { nullable: true } };

const schema: Omit<Schema<Option>, "resolvers"> = {
  classDecorators: { InputType: "input", ArgsType: "input", ObjectType: "output", InterfaceType: "output" },
  nullable: "nullable",
  nullableWhen: [true, "itemsAndList"],
  default: "defaultValue",
  alias: "name",
  scalars: ["Int", "Float", "ID", "GraphQLISODateTime", "GraphQLTimestamp"],
};

export const nestGraphql = defineLibrary<Option>({
  name: "@nestjs/graphql",
  recognise: { packages: ["@nestjs/graphql"] },
  input: {
    describing: { ...describing, plugin: { files: BUILD_FILES, names: ["@nestjs/graphql", "@nestjs/graphql/plugin"] } },
    schema: { ...schema, middleware: "middleware", resolvers: ["ResolveField", "ResolveProperty"] },
    sources: { Args: { format: "schema" } },
    updaters: ["Mutation"],
    mappings: mappings({ optional: "described", dropsSchemaDefaults: "omitDefaultValues" }),
  },
});

export const typeGraphql = defineLibrary<Option>({
  name: "TypeGraphQL",
  recognise: { packages: ["type-graphql"] },
  input: { describing, schema: { ...schema, resolvers: ["FieldResolver"] } },
});
