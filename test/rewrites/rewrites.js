// Ways to rewrite a case that change neither its meaning nor the line of anything in it.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fixtures, root } from "../support/scratch.js";

const ts = createRequire(path.join(fixtures, "package.json"))("typescript");

const isOwnSource = (name) => /(?<!\.d)\.[cm]?[jt]sx?$/.test(name) && !/(^|\/)node_modules\/|\.config\./.test(name);
const parse = (name, text) => ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);

function nodesIn(node, test, found = []) {
  if (test(node)) found.push(node);
  node.forEachChild((child) => void nodesIn(child, test, found));
  return found;
}

const edited = (text, edits) =>
  edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((all, { start, end = start, put }) => all.slice(0, start) + put + all.slice(end), text);

const mapSources = (files, rewrite) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, isOwnSource(name) ? rewrite(parse(name, text), name) : text]));

/** The names of the members and keys that a case declares. */
function keysOf(files) {
  const declares = (node) => (ts.isClassElement(node) || ts.isPropertyAssignment(node) || ts.isParameter(node)) && node.name;
  const declarations = Object.entries(files).flatMap(([name, text]) => (isOwnSource(name) ? nodesIn(parse(name, text), declares) : []));
  return [...new Set(declarations.filter(({ name }) => ts.isIdentifier(name)).map(({ name }) => name.text))];
}

/** Every word that a library record could look for. */
const RECORD_WORDS = (() => {
  const folder = path.join(root, "src/transforms/libraries");
  const pages = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  return [...new Set(pages.flatMap((name) => fs.readFileSync(path.join(folder, name), "utf8").match(/(?<=")\w+(?=")|\w+(?=:)/g) ?? []))];
})();

export function addTemptingText(files) {
  const stores = keysOf(files).map((key) => `this.${key} = 1; entity.${key}.push(1); if (this.${key}) delete this.${key};`);
  const code = `${stores.join(" ")} Object.assign(this, values); Object.freeze(this); Object.defineProperty(this); super(); new.target; return this;`;
  const words = [code, ...RECORD_WORDS.map((word) => `.${word}({ ${word}: true })`)].join("\n");
  return mapSources(files, (tree) => {
    const bodies = nodesIn(tree, (node) => ts.isClassLike(node) || ts.isBlock(node) || ts.isObjectLiteralExpression(node));
    const comments = bodies.map(({ end }) => ({ start: end - 1, put: `/* ${code} */` }));
    return `${edited(tree.text, comments)}\n/* ${words} */\nvoid \`${words}\`;\n`;
  });
}

export function addUnrelatedObject(files) {
  const keys = keysOf(files);
  const extension = Object.keys(files).some((name) => isOwnSource(name) && name.endsWith(".ts")) ? "ts" : "js";
  const imports = Object.keys(files).filter(isOwnSource);
  const lines = [
    ...imports.map((name) => `import "./${name.replace(/\.([cm]?)ts$/, ".$1js")}";`),
    `const unrelated = { ${keys.map((key) => `${key}: [0]`).join(", ")} };`,
    ...keys.map((key) => `unrelated.${key} = [1];\nunrelated.${key}.push(2);`),
  ];
  return { ...files, [`unrelated.${extension}`]: `${lines.join("\n")}\n` };
}

const namedImports = (tree) =>
  tree.statements.filter(ts.isImportDeclaration).filter(({ importClause: clause }) => clause?.namedBindings?.elements && !clause.name);

export function renameImports(files) {
  return mapSources(files, (tree) => {
    const comments = tree.text.match(/\/\*\*[^]*?\*\//g)?.join() ?? "";
    const edits = namedImports(tree)
      .flatMap(({ importClause }) => importClause.namedBindings.elements)
      .flatMap((specifier) => {
        const { text } = specifier.name;
        const mentions = nodesIn(tree, (node) => ts.isIdentifier(node) && node.text === text && node.parent !== specifier);
        const uses = mentions.filter(({ parent }) => parent.name?.text !== text && parent.right?.text !== text);
        // A name that a marker lists, or that is also a key or is declared again, would need more than this.
        const isPlain = uses.length === mentions.length && !comments.includes(text) && !specifier.propertyName;
        const renamed = uses.map((use) => ({ start: use.getStart(), end: use.end, put: `renamed${text}` }));
        return isPlain ? [{ start: specifier.end, put: ` as renamed${text}` }, ...renamed] : [];
      });
    return edited(tree.text, edits);
  });
}

export function importThroughBarrels(files) {
  const barrels = {};
  const rewritten = mapSources(files, (tree, name) => {
    const edits = namedImports(tree)
      .filter(({ importClause }) => importClause.namedBindings.elements.every(({ propertyName }) => propertyName?.text !== "default"))
      .map(({ moduleSpecifier, importClause }) => {
        const names = new Set(importClause.namedBindings.elements.map(({ propertyName, name: local }) => (propertyName ?? local).text));
        const exported = ts.isExternalModuleNameRelative(moduleSpecifier.text) ? "*" : `{ ${[...names].join(", ")} }`;
        const barrel = `barrel-${Object.keys(barrels).length}`;
        barrels[path.posix.join(path.posix.dirname(name), barrel + path.extname(name))] =
          `export ${exported} from ${moduleSpecifier.getText()};\n`;
        const put = `"./${barrel}${path.extname(name).replace("ts", "js")}"`;
        return { start: moduleSpecifier.getStart(), end: moduleSpecifier.end, put };
      });
    return edited(tree.text, edits);
  });
  return { ...rewritten, ...barrels };
}
