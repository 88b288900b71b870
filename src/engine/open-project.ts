import type { Diagnostic } from "typescript/sync";
import { type Watch, WATCH_ALL, watchFor } from "../faults/watch.js";
import { Model } from "../model/model.js";
import type { FileModel } from "../model/types.js";
import { commentAt } from "../program/comments.js";
import type { Project } from "../program/project.js";
import { cached } from "../workspace/memo.js";
import { isJavaScript } from "../workspace/sources.js";
import type { AnalysisRequest } from "./analysis.js";

/** A watch list needs every class of the project, which pays only when many files are checked. */
const FILES_WORTH_A_WATCH_LIST = 200;

/** `module Name {}` and import assertions, which the user's own TypeScript may still accept. */
const OUTDATED_SYNTAX = [1540, 2880];
/** Legacy octal numbers and escapes, and the placement of decorators, which is for the project's own compiler to judge. */
const VALID_JAVASCRIPT = [1121, 1487, 1488, 1489, 1206, 1249, 8038];

/** A loaded program with its model. */
export class OpenProject {
  readonly model: Model;

  private errors?: Map<string, Diagnostic[]>;

  constructor(
    readonly project: Project,
    transforms: AnalysisRequest["transforms"] = [],
  ) {
    this.model = new Model(project, transforms);
  }

  static isWorthModellingWhole(files: number, filesInProject: number): boolean {
    return files >= Math.min(FILES_WORTH_A_WATCH_LIST, filesInProject / 2);
  }

  watchFor(files: readonly string[]): Watch {
    const { project } = this;
    // The packages that share a program also share the cost of the list.
    const { shared } = project;
    const [checked, inAll] = shared ? [shared.listedFiles, shared.ownFiles] : [files, project.ownFiles];
    const knowsEveryClass = project.shortcuts && project.isWhole && OpenProject.isWorthModellingWhole(checked.length, inAll.length);
    return knowsEveryClass ? watchFor(this.model) : WATCH_ALL;
  }

  syntaxErrorsIn(file: string): FileModel["syntaxErrors"] {
    const { project } = this;
    if (!this.errors) {
      this.errors = new Map();
      for (const error of project.syntaxErrors()) cached(this.errors, error.fileName as string, () => []).push(error);
    }
    const errors = (this.errors.get(file) ?? []).filter(
      ({ code }) => !OUTDATED_SYNTAX.includes(code) && !(isJavaScript(file) && VALID_JAVASCRIPT.includes(code)),
    );
    // The compiler also parses the types in JSDoc comments, which the program does not depend on.
    const tree = errors.length > 0 && isJavaScript(file) ? project.tree(file) : undefined;
    const inCode = errors.filter(({ pos }) => !tree || !commentAt(tree, pos)).sort((a, b) => a.pos - b.pos);
    return inCode.map(({ pos, end, text }) => ({ location: { file, start: pos, end: Math.max(pos, end) }, message: text }));
  }
}
