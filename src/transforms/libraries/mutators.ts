/** Functions that change their first argument, by the module that exports them. A name is the path from the module. */
export const MUTATING_CALLS: readonly { modules?: readonly string[]; names: readonly string[] }[] = [
  { names: ["Object.assign"] },
  { modules: ["lodash", "lodash-es"], names: ["assign", "extend", "merge", "defaults", "set", "unset", "pull", "remove"] },
];
