// Schemas that are written as an object and have no class, as in `new Schema({ at: { type: Date, default: Date.now } })`.

export interface SchemaLiteral {
  modules: readonly string[];
  /** The export that is called or constructed with the object. */
  maker: string;
  /** The option that marks an object as the description of one field, and the one that holds its default. */
  typeOption: string;
  defaultOption: string;
  help: string;
}

export const SCHEMA_LITERALS: readonly SchemaLiteral[] = [
  {
    modules: ["mongoose"],
    maker: "Schema",
    typeOption: "type",
    defaultOption: "default",
    help: "Give a function, which is called for each document: default: Date.now, or default: () => ….",
  },
];
