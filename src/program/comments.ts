import { type Node, NodeFlags, type SourceFile, SyntaxKind } from "typescript/ast";

export interface Comment {
  start: number;
  end: number;
  /** The innermost node whose range holds the comment. */
  within: Node;
}

const COMMENT = /\/\/[^\n\r\u2028\u2029]*|\/\*[^]*?(?:\*\/|$)/g;

/** The comments in a stretch of text that holds no string, template or regular expression. */
export function commentsBetween(text: string, from: number, to: number): { start: number; end: number }[] {
  return [...text.slice(from, to).matchAll(COMMENT)].map(({ index, 0: match }) => ({
    start: from + index,
    end: from + index + match.length,
  }));
}

export function commentAt(tree: SourceFile, position: number): Comment | undefined {
  let node: Node = tree;
  let [from, to] = [0, tree.end];
  for (let inner: Node | undefined = tree; inner;) {
    node = inner;
    [from, to] = [node === tree ? 0 : node.pos, node.end];
    inner = node.forEachChild((child) => {
      if (child.end <= position) from = Math.max(from, child.end);
      else if (child.pos > position) to = Math.min(to, child.pos);
      else if (!(child.flags & NodeFlags.Reparsed)) return child;
      return undefined;
    });
  }
  if (node.kind === SyntaxKind.JsxText) return undefined;
  if (node.kind <= SyntaxKind.LastToken && node.kind !== SyntaxKind.EndOfFile) to = node.getStart();
  const comment = commentsBetween(tree.text, from, to).find(({ start, end }) => start <= position && position < end);
  return comment && { ...comment, within: node };
}

/** The comments that contain some text. The same text in a string or in JSX is left out. */
export function commentsContaining(tree: SourceFile, needle: string): Comment[] {
  const { text } = tree;
  const found: Comment[] = [];
  for (let at = text.indexOf(needle); at >= 0;) {
    const comment = commentAt(tree, at);
    if (comment) found.push(comment);
    at = text.indexOf(needle, comment?.end ?? at + 1);
  }
  return found;
}
