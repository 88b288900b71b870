// The part of ESLint's rule interface that the plugin uses. ESLint is an optional peer, so its own types may be absent.

export interface Position {
  line: number;
  column: number;
}

export interface TextFix {
  range: [number, number];
  text: string;
}

export interface RuleContext {
  readonly cwd: string;
  readonly filename: string;
  readonly physicalFilename: string;
  readonly sourceCode: { readonly text: string };
  report(problem: { message: string; loc: { start: Position; end: Position }; fix?: () => TextFix[] }): void;
}

export interface RuleModule {
  meta: { type: "problem"; docs: { description: string; recommended: boolean }; fixable?: "code"; schema: [] };
  create(context: RuleContext): { Program(): void };
}

export interface FlatConfig {
  name: string;
  plugins: Record<string, Plugin>;
  rules: Record<string, "error" | "warn">;
}

export interface Plugin {
  meta: { name: string; namespace: string };
  rules: Record<string, RuleModule>;
  configs: { recommended: FlatConfig };
}
