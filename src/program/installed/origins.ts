import type { Node, SourceFile } from "typescript/ast";

/** Gives the place in the file on disk of a place in a tree's text. */
export type Origin = (offset: number) => number;

const origins = new WeakMap<SourceFile, Origin>();

export const markInstalled = (tree: SourceFile, origin: Origin): void => void origins.set(tree, origin);

/** Whether a node is of a package's JavaScript. Such a tree is in no program, so the checker must not be asked about it. */
export const isInstalled = (node: Node): boolean => origins.has(node.getSourceFile());

export const offsetOnDisk = (node: Node, offset: number): number => origins.get(node.getSourceFile())?.(offset) ?? offset;
