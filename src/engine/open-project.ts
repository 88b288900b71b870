import { Model } from "../model/model.js";
import type { FileModel } from "../model/types.js";
import { NO_SCREEN, type Screen, screenFor } from "../model/uses/screen.js";
import { cached } from "../project/memo.js";
import type { Project } from "../project/project.js";
import { isJavaScript } from "../project/sources.js";
import type { AnalysisRequest } from "./analysis.js";

/** Screening needs every class of the project, which pays only when many files are checked. */
const FILES_WORTH_SCREENING = 200;

/** A loaded program with its model. */
export class OpenProject {
  readonly model: Model;
  private screen?: Screen;
  private errors?: Map<string, FileModel["syntaxErrors"]>;

  constructor(
    readonly project: Project,
    transforms: AnalysisRequest["transforms"] = [],
  ) {
    this.model = new Model(project, transforms);
  }

  static isWorthScreening(files: number, filesInProject: number): boolean {
    return files >= Math.min(FILES_WORTH_SCREENING, filesInProject / 2);
  }

  screenFor(files: readonly string[]): Screen {
    const { project } = this;
    return project.shortcuts && project.isWhole && OpenProject.isWorthScreening(files.length, project.ownFiles.length) ? (this.screen ??= screenFor(this.model)) : NO_SCREEN;
  }

  syntaxErrorsIn(file: string): FileModel["syntaxErrors"] {
    if (!this.errors) {
      this.errors = new Map();
      for (const { fileName = "", pos, end, text, code } of this.project.syntaxErrors()) {
        // Decorators in JavaScript are for the project's own compiler to judge.
        if (isJavaScript(fileName) && DECORATOR_PLACEMENT.includes(code)) continue;
        cached(this.errors, fileName as string, () => []).push({ location: { file: fileName, start: pos, end: Math.max(pos, end) }, message: text });
      }
    }
    return (this.errors.get(file) ?? []).toSorted((a, b) => a.location.start - b.location.start);
  }
}

const DECORATOR_PLACEMENT = [1206, 1249, 8038];
