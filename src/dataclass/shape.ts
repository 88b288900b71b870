import { deriversIn } from "./derives.js";
import { defaultCount, KwOnly, specificationIn } from "./field.js";
import { type Class, fail, type Field, type Instance, type Layout, type Shape } from "./layout.js";

/** Works out a class's shape from the properties that it defined on its first instance, and validates it. */
export function readShape(declaration: Class, layout: Layout, instance: Instance, names: string[]): Shape {
  const inherited = layout.parent?.shape;
  const byName = new Map(inherited?.fields.map((field) => [field.name, field]));
  const sentinels: string[] = [];

  for (const name of names) {
    const initial = instance[name];
    // `_!: KwOnly` leaves nothing but its name.
    if (initial === KwOnly || (name === "_" && initial === undefined)) {
      if (sentinels.push(name) > 1) fail(declaration, `"${name}" is a second KwOnly`);
      continue;
    }
    const options = specificationIn(initial);
    const defaults = defaultCount(initial);
    if (defaults > 1) fail(declaration, `"${name}" has more than one default`);
    const field: Field = {
      name,
      argument: options?.alias ?? name,
      kwOnly: options?.kwOnly ?? (!!layout.kwOnly || sentinels.length > 0),
      init: options?.init ?? true,
      converter: options?.converter,
      required: initial === undefined ? undefined : !defaults,
    };
    // A constructor's assignment looks like an initializer, but is neither a default nor a redeclaration.
    const mayBeAssigned = layout.customised && defaults && !options;
    byName.set(name, mayBeAssigned ? { ...(byName.get(name) ?? field), required: undefined } : field);
  }

  const fields = [...byName.values()];
  const positional: number[] = [];
  const byArgument = new Map<string, number>();
  let defaulted: string | undefined;
  fields.forEach(({ name, argument, kwOnly, init, required }, index) => {
    if (!init) return;
    if (byArgument.has(argument)) fail(declaration, `"${name}" repeats the argument "${argument}"`);
    byArgument.set(argument, index);
    if (kwOnly) return;
    if (required && defaulted) fail(declaration, `required "${name}" follows defaulted "${defaulted}"`);
    if (required === false) defaulted = name;
    positional.push(index);
  });

  const derivers = [...deriversIn(declaration), ...(inherited?.derivers ?? [])];
  for (const { target, from, method } of derivers) {
    for (const name of [target, ...from]) if (!byName.has(name)) fail(declaration, `${method} names unknown field "${name}"`);
  }
  return { fields, positional, byArgument, derivers, sentinels: [...sentinels, ...(inherited?.sentinels ?? [])].filter((name) => !byName.has(name)) };
}
