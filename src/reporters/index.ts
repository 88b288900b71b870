import { compact } from "./compact.js";
import { github } from "./github.js";
import { gitlab } from "./gitlab.js";
import { json } from "./json.js";
import { pretty } from "./pretty.js";
import type { RunReport } from "./report.js";
import { sarif } from "./sarif.js";

export const REPORTERS = { pretty, compact, json, sarif, github, gitlab } satisfies Record<string, (report: RunReport) => string>;

export type Format = keyof typeof REPORTERS;
