export type Variation = "the time" | "a random value";

/** Calls whose result differs each time. A name is the path from the module, where the module itself and its default export are `""`. */
export interface VaryingCalls {
  /** None for the language's own globals. */
  modules?: readonly string[];
  names: readonly string[];
  gives: Variation;
  /** Given an argument, it only converts that. */
  withoutArguments?: boolean;
}

export const VARYING_CALLS: readonly VaryingCalls[] = [
  { names: ["Date"], gives: "the time", withoutArguments: true },
  { names: ["Date.now", "Temporal.Now.instant", "Temporal.Now.plainDateTimeISO", "Temporal.Now.zonedDateTimeISO"], gives: "the time" },
  { names: ["Math.random", "crypto.randomUUID", "crypto.getRandomValues"], gives: "a random value" },
  { modules: ["crypto", "node:crypto"], names: ["randomUUID", "randomBytes", "randomInt"], gives: "a random value" },
  { modules: ["moment", "moment-timezone", "dayjs"], names: ["", "utc", "now"], gives: "the time", withoutArguments: true },
  { modules: ["luxon"], names: ["DateTime.now", "DateTime.local", "DateTime.utc"], gives: "the time", withoutArguments: true },
  { modules: ["uuid"], names: ["", "v1", "v4", "v6", "v7"], gives: "a random value" },
  { modules: ["uuid/v1", "uuid/v4", "cuid", "uniqid"], names: [""], gives: "a random value" },
  { modules: ["nanoid", "nanoid/non-secure"], names: ["", "nanoid"], gives: "a random value" },
  { modules: ["shortid", "randomstring"], names: ["", "generate"], gives: "a random value" },
  { modules: ["@paralleldrive/cuid2"], names: ["createId"], gives: "a random value" },
  { modules: ["ulid", "ulidx"], names: ["ulid"], gives: "a random value" },
  { modules: ["uuidv4", "uuidv7"], names: ["uuid", "uuidv4", "uuidv7"], gives: "a random value" },
  { modules: ["mongoose", "mongodb", "bson"], names: ["ObjectId", "Types.ObjectId"], gives: "a random value", withoutArguments: true },
];

/** Methods of a moment whose answer hardly changes while a program runs. */
export const STEADY_PARTS: readonly string[] = ["getFullYear", "getUTCFullYear", "year", "getTimezoneOffset", "utcOffset"];
