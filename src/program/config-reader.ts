import type { API } from "typescript/sync";
import type { ConfigParser } from "../workspace/tsconfigs.js";
import { backlogOf, type Job } from "./backlog.js";

/** Has the compiler parse tsconfigs. Listing the files of a large one takes long enough for other work to go on meanwhile. */
export class ConfigReader implements ConfigParser {
  private readonly expected = new Map<string, Job>();

  constructor(private readonly api: API) {}

  expect(file: string): void {
    const backlog = backlogOf(this.api);
    if (!backlog || this.expected.has(file)) return;
    this.expected.set(file, backlog.add(this.api, "parseConfigFile", { file }, 1));
    backlog.advance();
  }

  parseText(file: string, text: string): ReturnType<API["parseConfigFileTextToJson"]> {
    return this.api.parseConfigFileTextToJson(file, text);
  }

  parse(file: string): ReturnType<API["parseConfigFile"]> {
    const job = this.expected.get(file);
    this.expected.delete(file);
    if (job) backlogOf(this.api)!.finish([job]);
    return job?.answer ? JSON.parse(job.answer.toString()) : this.api.parseConfigFile(file);
  }
}
