import { type Class, fail, type Instance, type Shape } from "./layout.js";

/** Passed values by field index. A hole is a field that the call left out. */
export type Passed = unknown[];

export function bindNames(owner: Class, shape: Shape, values: unknown, passed: Passed, keywordsOnly?: boolean): void {
  if (values === undefined) return;
  if (values?.constructor !== Object && Object.prototype.toString.call(values) !== "[object Object]") {
    const expected = shape.fields.filter((field) => field.init && (field.kwOnly || !keywordsOnly));
    fail(owner, `unexpected argument in place of { ${expected.map((field) => field.argument).join(", ")} }`);
  }
  for (const key of Object.keys(values as Instance)) {
    const index = shape.byArgument.get(key) ?? fail(owner, `unknown argument "${key}"`);
    if (keywordsOnly && !shape.fields[index].kwOnly) fail(owner, `"${key}" is positional`);
    passed[index] = (values as Instance)[key];
  }
}

export function bindArguments(owner: Class, shape: Shape, args: unknown[], passed: Passed): void {
  const { positional } = shape;
  for (let slot = 0; slot < args.length; slot++) {
    if (slot < positional.length) passed[positional[slot]] = args[slot];
    else if (slot === positional.length) bindNames(owner, shape, args[slot], passed, true);
    else fail(owner, "too many arguments");
  }
}
