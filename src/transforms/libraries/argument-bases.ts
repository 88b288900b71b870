// Base classes that keep their constructor's arguments in properties, and whose library sets those again after the construction.

export interface ArgumentBase {
  library: string;
  /** The packages that declare the classes, and the names that they are imported by. */
  packages: readonly string[];
  classes: readonly string[];
  /** The property for each argument, in order. */
  keeps: readonly string[];
}

export const ARGUMENT_BASES: readonly ArgumentBase[] = [
  { library: "React", packages: ["react", "@types/react"], classes: ["Component", "PureComponent"], keeps: ["props", "context"] },
];
