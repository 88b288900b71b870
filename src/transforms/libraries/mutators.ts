/** Functions that change their first argument, by the module that exports them. A name is the path from the module. */
export const MUTATING_CALLS: readonly { modules?: readonly string[]; names: readonly string[] }[] = [
  { names: ["Object.assign"] },
  { modules: ["lodash", "lodash-es"], names: ["assign", "extend", "merge", "defaults", "set", "unset", "pull", "remove"] },
];

/** Those that merge their other arguments into the first, and return it. */
export const MERGING_CALLS: typeof MUTATING_CALLS = [
  { names: ["Object.assign", "$.extend", "jQuery.extend", "angular.extend", "angular.merge"] },
  { modules: ["lodash", "lodash-es", "underscore"], names: ["assign", "assignIn", "extend", "merge"] },
  { modules: ["jquery"], names: ["extend"] },
];
