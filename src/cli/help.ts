import { table } from "../reporters/table.js";
import { FLAGS, type Flag } from "./flags.js";

export function helpText(): string {
  const rows = Object.entries<Flag>(FLAGS).map(([name, { short, value, help }]) => [
    `${short ? `-${short},` : "   "} --${name}${value ? ` ${value}` : ""}`,
    help,
  ]);
  return `fieldlint finds class-field bugs in TypeScript and JavaScript that the compiler accepts.

Usage:
  fieldlint [options] [paths...]    Check files, folders or globs (default: the current folder)
  fieldlint explain FILE [CLASS]    Show a class's transform, fields, signature and timeline
  fieldlint rules [NAME]            List the rules, or print one's page

Options:
${table(rows, "  ").join("\n")}

Examples:
  fieldlint src
  fieldlint --class-fields define --fix    Prepare a project for target ES2022
  fieldlint --baseline fieldlint-baseline.json --update-baseline

Exit codes: 0 no error; 1 errors, or too many warnings; 2 the check could not be done.
`;
}
