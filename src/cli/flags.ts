export type CommandName = "check" | "explain" | "rules";

export interface Flag {
  /** The placeholder of its value. In brackets, the value may be left out. */
  value?: string;
  short?: string;
  help: string;
  /** The commands that take it besides `check`. */
  also?: readonly CommandName[];
}

const EVERY_COMMAND = ["explain", "rules"] as const;

export const FLAGS = {
  project: { value: "PATH", short: "p", help: "The tsconfig for every file (default: each file's own)", also: ["explain"] },
  config: { value: "PATH", short: "c", help: "The settings file (default: the nearest fieldlint.config.json)", also: EVERY_COMMAND },
  format: { value: "FORMAT", short: "f", help: "pretty (default), compact, json, sarif, github or gitlab", also: EVERY_COMMAND },
  rule: { value: "NAME=LEVEL", help: "Set a rule to off, warn or error; repeatable", also: ["rules"] },
  "class-fields": { value: "MODE", help: "auto (default: as the tsconfig says), define or assign", also: ["explain"] },
  quiet: { short: "q", help: "Report errors only" },
  "max-warnings": { value: "N", help: "Fail when there are more than N warnings" },
  "fail-on-incomplete": { help: "Exit 2 when some code could not be checked, as without its dependencies" },
  fix: { help: "Apply the safe fixes and report what remains" },
  diff: { help: "Print the safe fixes as a patch and write nothing" },
  staged: { help: "Check what is staged in git, not the work tree" },
  changed: { value: "[REF]", help: "Check the files changed since REF (default: HEAD), and untracked ones" },
  baseline: { value: "FILE", help: "Hide the findings recorded in FILE" },
  "update-baseline": { help: "Record the present findings in the baseline and exit 0" },
  "stdin-filename": { value: "PATH", help: "Check standard input as that file" },
  color: { help: "Use colour even when the output is not a terminal", also: EVERY_COMMAND },
  "no-color": { help: "Use no colour", also: EVERY_COMMAND },
  help: { short: "h", help: "Print this help", also: EVERY_COMMAND },
  version: { short: "v", help: "Print the version", also: EVERY_COMMAND },
} as const satisfies Record<string, Flag>;

export type FlagName = keyof typeof FLAGS;

export const CONFLICTS: readonly (readonly [FlagName, FlagName, string])[] = [
  ["fix", "diff", "--diff prints what --fix would write"],
  ["staged", "changed", "each chooses the files in its own way"],
  ["staged", "fix", "the fixes would not be staged. Run --fix and then 'git add', or use lint-staged"],
  ["stdin-filename", "staged", "each chooses the files in its own way"],
  ["stdin-filename", "changed", "each chooses the files in its own way"],
  ["diff", "update-baseline", "--diff writes nothing"],
];
