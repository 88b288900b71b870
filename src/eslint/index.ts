import { builtinRules } from "../../rules/index.js";
import type { Diagnostic } from "../engine/diagnostic.js";
import { memoize } from "../workspace/memo.js";
import type { Rule } from "../rule.js";
import type { FlatConfig, Plugin, RuleContext, RuleModule, TextFix } from "./eslint-types.js";
import { diagnosticsOf } from "./lint-session.js";

/** ESLint creates every rule for a file before it runs any, and gives them one source object, so one analysis serves all. */
const lintOf = memoize((_source: RuleContext["sourceCode"]): { enabled: Set<string>; diagnostics?: Diagnostic[] } => ({
  enabled: new Set(),
}));

function report(context: RuleContext, { message, help, line, column, endLine, endColumn, fix }: Diagnostic): void {
  context.report({
    message: help ? `${message} ${help}` : message,
    loc: { start: { line, column: column - 1 }, end: { line: endLine, column: endColumn - 1 } },
    fix: fix ? () => fix.edits.map(({ start, end, text }): TextFix => ({ range: [start, end], text })) : undefined,
  });
}

function adapt({ id, summary, severity }: Rule): RuleModule {
  return {
    meta: { type: "problem", docs: { description: summary, recommended: severity !== "off" }, fixable: "code", schema: [] },
    create(context) {
      const { cwd, filename, physicalFilename, sourceCode } = context;
      const lint = lintOf(sourceCode);
      lint.enabled.add(id);
      return {
        Program() {
          // A block that a processor cut out of another file belongs to no project.
          lint.diagnostics ??= filename === physicalFilename ? diagnosticsOf(cwd, filename, sourceCode.text, lint.enabled) : [];
          for (const diagnostic of lint.diagnostics) if (diagnostic.rule === id) report(context, diagnostic);
        },
      };
    },
  };
}

const recommended: FlatConfig = {
  name: "fieldlint/recommended",
  plugins: {},
  rules: Object.fromEntries(
    builtinRules.flatMap(({ id, severity = "error" }) => (severity === "off" ? [] : [[`fieldlint/${id}`, severity]])),
  ),
};

const plugin: Plugin = {
  meta: { name: "fieldlint", namespace: "fieldlint" },
  rules: Object.fromEntries(builtinRules.map((rule) => [rule.id, adapt(rule)])),
  configs: { recommended },
};
recommended.plugins.fieldlint = plugin;

export default plugin;
