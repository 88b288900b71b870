/** docs/limits.md states these for users. */
export const LIMITS = {
  fileCharacters: 4_000_000,
  /** A file is taken as minified when it is this long and its lines average `minifiedLineLength`. */
  minifiedCharacters: 50_000,
  minifiedLineLength: 2_000,
  /** So is JavaScript of which half lies in such lines, if there are this many. */
  minifiedLongLines: 20,
  /** A package's file that is longer, or whose lines average more, is a bundle or is minified. */
  installedCharacters: 300_000,
  installedLineLength: 200,
  /** The reads and writes of the instance in the constructor of a package's class. */
  installedSteps: 500,
  /** Operations on sets of paths in the construction of a base class, which each subclass would repeat. */
  inheritedPathOperations: 30_000,
  syntaxDepth: 1_500,
  ancestors: 100,
  evaluationDepth: 250,
  /** Expressions and statements followed for one construction or one decorator. */
  evaluationSteps: 30_000,
} as const;
