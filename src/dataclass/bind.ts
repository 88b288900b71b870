import { type Class, fail, type Instance, type Layout } from "./layout.js";
import { type Given, storeArgument } from "./store.js";

export const bindNames = (
  owner: Class,
  layout: Layout,
  instance: Instance,
  given: Given,
  values: unknown,
  keywordsOnly?: boolean,
): void => {
  const { fields } = layout;
  if (values === undefined) return;
  if (Object.prototype.toString.call(values) !== "[object Object]") {
    fail(
      owner,
      `argument is not {${fields.filter((field) => field.init && (field.kwOnly || !keywordsOnly)).map((field) => field.argument)}}`,
    );
  }
  // Plain loops, which engines run much faster than `Object.keys` and `find`.
  for (const key in values as Instance) {
    if (!Object.prototype.hasOwnProperty.call(values, key)) continue;
    let index = 0;
    while (index < fields.length && (fields[index].argument !== key || !fields[index].init)) index++;
    const field = fields[index] ?? fail(owner, `"${key}" is not an argument`);
    if (keywordsOnly && !field.kwOnly) fail(owner, `"${key}" is not kwOnly`);
    storeArgument(layout, instance, given, field, (values as Instance)[key]);
  }
};

export const bindArguments = (owner: Class, layout: Layout, instance: Instance, given: Given, args: unknown[]): void => {
  const { fields } = layout;
  let slot = 0;
  for (let index = 0; index < fields.length && slot < args.length; index++) {
    const field = fields[index];
    if (field.init && !field.kwOnly) storeArgument(layout, instance, given, field, args[slot++]);
  }
  if (slot < args.length) bindNames(owner, layout, instance, given, args[slot++], true);
  if (slot < args.length) fail(owner, "extra argument");
};
