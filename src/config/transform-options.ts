export type ClassFields = "auto" | "define" | "assign";

/** Every option of the `@dataclassTransform` marker, with the kind of value it takes. */
export const TRANSFORM_OPTIONS = {
  eqDefault: "boolean",
  orderDefault: "boolean",
  kwOnlyDefault: "boolean",
  frozenDefault: "boolean",
  initDefault: "boolean",
  transformDescriptorTypes: "boolean",
  optionalDefault: "boolean",
  assignsInConstructor: "boolean",
  installsAccessors: "boolean",
  needsEmittedFields: "boolean",
  fieldSpecifiers: "list",
  factories: "list",
  copiers: "list",
  comparators: "list",
  derivers: "list",
  postInit: "string",
} as const;

export type TransformOptionName = keyof typeof TRANSFORM_OPTIONS;

export type TransformOptions<Entry = string> = {
  [Name in TransformOptionName]?: { boolean: boolean; list: Entry[]; string: string }[(typeof TRANSFORM_OPTIONS)[Name]];
};

/**
 * Marker options attached to an export of a module that cannot be edited.
 * A list entry names an export of that module or, failing that, a method.
 */
export interface ConfiguredTransform extends TransformOptions {
  /** A package specifier, or an absolute path with or without its extension. */
  module: string;
  export: string;
  /** The settings file that holds the entry. Package specifiers resolve from its folder. */
  configFile: string;
}
