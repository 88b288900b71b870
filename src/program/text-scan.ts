import { type Outline, outlineOf } from "./outline.js";
import { hasRelational } from "./relational-text.js";

const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?(?:\/\*[^*]{0,200}\*\/\s*|\/\/.{0,200}\n\s*){0,3}["'`]([^"'`\n]+)["'`]/g;
/** Text that every class declaration or expression has, and that most other uses of the word lack. */
const CLASS_PATTERN = /\bclass\b\s*(?:[{</]|[^\s={;,.:()"'`]+\s*(?:[{</]|extends\b|implements\b))/;

/** What can be told from a file's text alone. Each part is worked out once, when it is wanted. */
export class TextScan {
  private imported?: { specifier: string; position: number }[];
  private classes?: boolean;
  private relational?: boolean;
  private outlined?: { outline: Outline | undefined };

  constructor(private readonly text: string) {}

  get specifiers(): { specifier: string; position: number }[] {
    return (this.imported ??= Array.from(this.text.matchAll(SPECIFIER), ({ 1: specifier, index: position }) => ({ specifier, position })));
  }

  get mayHaveClass(): boolean {
    return (this.classes ??= CLASS_PATTERN.test(this.text));
  }

  get mayCompare(): boolean {
    return (this.relational ??= hasRelational(this.text));
  }

  get outline(): Outline | undefined {
    return (this.outlined ??= { outline: this.mayHaveClass ? outlineOf(this.text) : undefined }).outline;
  }
}
