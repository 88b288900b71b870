import type { OwnFact } from "./vocabulary.js";

/** What a method of a schema object does. All but `loads-class` and `joins` are given the name, the keys or the code first. */
export type SchemaMethod =
  | "loads-class"
  | "adds-member"
  | "adds-keys"
  | "changes-key"
  | "adds-hook"
  | "runs-plugin"
  | "sets-option"
  /** It merges the schema that it is given with another one. */
  | "joins";

/** The class only describes a schema: an object that the project can change before a model is made from it. */
export interface SchemaObject<Own extends string = OwnFact> {
  /** Exports that take a class first, and give its schema or its model. */
  builders: readonly string[];
  /** A class decorator stands for a call of one through the fact `$schemaMethod`. */
  methods: Readonly<Record<string, SchemaMethod>>;
  /** Properties of the schema, and class options, that hold further members by name. */
  tables: readonly Own[];
  /** The events whose hooks run before the required fields are checked. */
  earlyEvents: readonly string[];
  /** The method that gives an added member its setter. */
  setter: string;
  /** The options that decide which keys are taken and which are needed. */
  options: readonly Own[];
  /** The key under which schemas are listed that are merged with the one beside it. */
  joinedIn: string;
}
