import path from "node:path";
import { SyntaxKind } from "typescript/ast";
import { API } from "typescript/sync";
import { expect, onTestFinished, test } from "vitest";
import { identifiersNamed, nestingDepth, nodesOfKind, stringsWithText } from "../../src/program/node-scan.ts";
import { quickenNodes } from "../../src/program/quick-nodes.ts";
import { lookUp } from "../../src/program/scope.ts";
import { folderWith, read } from "../cli/support.js";
import { root } from "../support/scratch.js";

const SOURCES = {
  "real.ts": read(root, "src/program/project.ts"),
  "view.tsx":
    "/** See {@link View}. */\n@sealed export default class View<T> extends mix(class {}) { static { new View(); } accessor a = <p id={`😀${1}`}>text</p>; #b?: T }",
  "typed.js":
    "/** @typedef {{ a: number }} Shape */\n/** @import { A } from './a.js' */\n/** @template T @extends {Base<T>} */\nclass A extends Base {\n  /** @param {Shape} shape @returns {void} */\n  run(shape) { this.a = /** @type {A} */ (new A(shape)); }\n}\n/** @satisfies {Shape} */\nconst b = { a: new A() };\nmodule.exports = { A };\nexports.c = new A();",
  "texts.ts": 'const é = ["\\ud800", "\\ufeffa", "\\ufffd", `😀`, ""];',
  "torn.ts": "class A { m( { new B(; }",
};

function treeOf(name, text) {
  const cwd = folderWith({ [name]: text });
  const api = new API({ cwd });
  onTestFinished(() => api.close());
  const file = path.join(cwd, name);
  return api.createProgram([file], { allowJs: true, noLib: true, noResolve: true, types: [] }).getSourceFile(file);
}

function walk(node, found = []) {
  node.forEachChild((child) => {
    found.push(child);
    walk(child, found);
  });
  return found;
}

const shown = (nodes) => nodes.map(({ kind, pos, end }) => `${SyntaxKind[kind]} ${pos}-${end}`);
const EXECUTED = [
  "ClassDeclaration",
  "ClassExpression",
  "NewExpression",
  "CallExpression",
  "BinaryExpression",
  "PropertyAccessExpression",
  "ThisKeyword",
].map((name) => SyntaxKind[name]);

test.each(Object.entries(SOURCES))("the scan of %s finds what a walk finds, from every node", (name, text) => {
  const tree = treeOf(name, text);
  const nodes = walk(tree);
  // In JavaScript a walk also meets types that the compiler made up from JSDoc.
  const kinds = name.endsWith(".js") ? EXECUTED : [...new Set(nodes.map(({ kind }) => kind))];
  expect(nodesOfKind(tree, ...kinds).length).toBeGreaterThan(3);
  for (const from of [tree, ...nodes]) {
    expect(shown(nodesOfKind(from, ...kinds))).toEqual(shown(walk(from).filter(({ kind }) => kinds.includes(kind))));
  }
});

test("the scan gives the walk's own objects", () => {
  const tree = treeOf("a.ts", "class A {}");
  expect(nodesOfKind(tree, SyntaxKind.ClassDeclaration)[0]).toBe(walk(tree)[0]);
});

test("the nesting depth is that of a walk", () => {
  const tree = treeOf("a.ts", "f([[[{ a: () => { g(1); } }]]]);");
  const depthOf = (node) => (node.parent ? depthOf(node.parent) + 1 : 0);
  expect(nestingDepth(tree)).toBe(Math.max(...walk(tree).map(depthOf)));
});

test.each(Object.entries(SOURCES))("the search by name in %s finds what the scan finds", (name, text) => {
  const tree = treeOf(name, text);
  const strings = [SyntaxKind.StringLiteral, SyntaxKind.NoSubstitutionTemplateLiteral];
  const isPlain = (node) => node.text !== "" && text.slice(node.pos, node.end).includes(node.text);
  const written = nodesOfKind(tree, SyntaxKind.Identifier, ...strings).filter(isPlain);
  expect(written.length).toBeGreaterThan(1);
  for (const from of [tree, ...walk(tree).filter((_, index) => index % 7 === 0)]) {
    for (const word of new Set(written.map((node) => node.text))) {
      const scanned = (...kinds) => shown(nodesOfKind(from, ...kinds).filter((node) => node.text === word));
      expect(shown(identifiersNamed(from, word))).toEqual(scanned(SyntaxKind.Identifier));
      expect(shown(stringsWithText(from, word))).toEqual(scanned(...strings));
    }
  }
});

const DECLARING = {
  "forms.ts": `import a, { b, c as d, type e, /** Documented. */ f, "g h" as i } from "x"; import * as j from "x"; import "x"; import k = require("x");
/** Documented. */ export const l = 1, { m, n: [o, , ...p] } = b; using q = b;
function r(): void; function r() {} export default class s {} enum t {} namespace s {} interface u {} type v = 1; { var w; let x; }
a, b, c, d, e, f, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x;
switch (a) { case 1: let y; default: class z {} y, z; }`,
  "forms.js": `/** @import { A } from "x" */ /** @typedef {number} B */ /** @type {B} */ const a = 1, b = 2;
/** @param {B} c */ function d(c) { c, a; } A, B, a, b, c, d;`,
};

test.each([
  ["forms.ts", "a b d e f i j k l m o p q r r s s t w y z"],
  ["forms.js", "c a a b d"],
])("a name in %s leads to each declaration of its value", (name, expected) => {
  const tree = treeOf(name, DECLARING[name]);
  const uses = nodesOfKind(tree, SyntaxKind.Identifier).filter(({ parent }) => parent.kind === SyntaxKind.BinaryExpression);
  expect(uses.flatMap((use) => lookUp(use.text, use).map((declaration) => declaration.name.text)).join(" ")).toBe(expected);
});

// This changes the client for good, so it comes last.
test("the quicker nodes give what the client's own give", () => {
  const clientNode = Object.getPrototypeOf(Object.getPrototypeOf(treeOf("a.ts", "")));
  const getters = Object.keys(Object.getOwnPropertyDescriptors(clientNode)).filter(
    (name) => Object.getOwnPropertyDescriptor(clientNode, name).get && !["id", "sourceFile"].includes(name),
  );
  const plain = (value) => (Array.isArray(value) ? Array.from(value, plain) : typeof value === "object" ? value.index : value);
  const describe = (tree) => walk(tree).map((node) => [...getters, "kind", "parent", "pos", "end"].map((name) => plain(node[name])));
  const freshTrees = () => Object.entries(SOURCES).map(([name, text]) => treeOf(name, text));
  const before = freshTrees().map(describe);
  const trees = freshTrees();
  quickenNodes(trees[0]);
  expect(Object.getPrototypeOf(trees[0].statements[0])).not.toBe(clientNode);
  expect(trees.map(describe)).toEqual(before);
});
