// What the SQL of a migration says about a column's default, and whether it needs a value.

export interface ColumnDefinition {
  /** Either name is missing where it cannot be read. */
  table?: string;
  column?: string;
  /** It may not be null, and the database does not fill it. */
  needsValue: boolean;
  /** The database computes a default for each row. */
  computes?: boolean;
}

/** Stands for a part of the text that is computed. */
export const COMPUTED = "\0";

const NAME = String.raw`((?:"[^"]*"|[^\s("])+)`;
const TABLE = new RegExp(String.raw`\b(create|alter)\s+table\s+(?:if\s+(?:not\s+)?exists\s+)?(?:only\s+)?${NAME}\s*(.*)`, "is");
const DEFINITION = new RegExp(String.raw`^${NAME}(.*)`, "s");
const ACTION = /^(add|modify|alter|change|rename)\s+(?:column\s+)?(?:if\s+(?:not\s+)?exists\s+)?(.*)/is;
const FILLED = /\b(?:default|(?:big|small)?serial|auto_?increment|generated|identity|as)\b|\0/i;

const COMPUTATION = String.raw`[\s(]*(?:[a-z_][\w.]*\s*\(|current_(?:timestamp|date|time)\b|localtimestamp\b|\0)`;
const COMPUTED_DEFAULT = new RegExp(String.raw`\bdefault\b${COMPUTATION}`, "i");

export const isComputation = (expression: string): boolean => COMPUTED_DEFAULT.test(`default ${expression}`);

function unquoted(name: string): string | undefined {
  const last = name.split(".").at(-1)!;
  return last.includes(COMPUTED) ? undefined : last.replace(/["`[\]]/g, "");
}

/** The parts between the commas that no parentheses enclose. */
function clausesOf(list: string): string[] {
  const clauses = [""];
  let depth = 0;
  for (const character of list) {
    if (character === "(") depth++;
    if (character === ")" && --depth < 0) break;
    if (character === "," && depth === 0) clauses.push("");
    else clauses[clauses.length - 1] += character;
  }
  return clauses.map((clause) => clause.trim());
}

function defined(clause: string): ColumnDefinition[] {
  const [, name, rest] = DEFINITION.exec(clause) ?? [];
  if (!name) return [];
  const needsValue = /\b(?:not\s+null|primary\s+key)\b/i.test(rest) && !FILLED.test(rest);
  return [{ column: unquoted(name), needsValue, computes: COMPUTED_DEFAULT.test(rest) }];
}

function altered(clause: string): ColumnDefinition[] {
  const [, action = "", rest = ""] = ACTION.exec(clause) ?? [];
  const afterName = DEFINITION.exec(rest)?.[2].trim() ?? "";
  const loosened = (name: string | undefined): ColumnDefinition[] => (name ? [{ column: unquoted(name), needsValue: false }] : []);
  switch (action.toLowerCase()) {
    case "change":
      return defined(afterName);
    case "rename":
      return loosened(/^to\s+(\S+)/i.exec(afterName)?.[1]);
    case "alter":
      if (/^(?:type|set\s+data|set\s+not\s+null|drop\s+default)\b/i.test(afterName)) return [];
      return /^drop\b/i.test(afterName) ? loosened(DEFINITION.exec(rest)?.[1]) : defined(rest);
    default:
      if (/^(?:constraint|default)\b/i.test(rest)) return loosened(/\bfor\s+(\S+)$/i.exec(rest)?.[1]);
      return rest.startsWith("(") ? clausesOf(rest.slice(1)).flatMap(defined) : defined(rest);
  }
}

export function columnsInSql(sql: string): ColumnDefinition[] {
  const statements = sql.replace(/'[^']*'|--.*|\/\*[^]*?\*\//g, " ").split(";");
  return statements.flatMap((statement) => {
    const [, verb, table, rest] = TABLE.exec(statement) ?? [];
    if (!verb) return [];
    const columns = verb.toLowerCase() === "create" ? clausesOf(rest.slice(1)).flatMap(defined) : clausesOf(rest).flatMap(altered);
    return columns.map((column) => ({ ...column, table: unquoted(table) }));
  });
}
