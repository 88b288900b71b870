import { defaultCount, KwOnly, specificationIn } from "./field.js";
import { type Class, fail, type Field, type Instance, type Layout } from "./layout.js";

/** Completes a layout from the properties that its class defined on the first instance, if they are valid. */
export const readFields = (declaration: Class, layout: Layout, own: Instance): void => {
  const byName = new Map(layout.parent?.fields.map((field) => [field.name, field]));
  const hidden: string[] = [];

  for (const [name, initial] of Object.entries(own)) {
    const options = specificationIn(initial);
    const defaults = defaultCount(initial);
    // `_!: KwOnly` leaves nothing but its name.
    if (initial === KwOnly || (name === "_" && initial === undefined)) {
      if (hidden.push(name) > 1) fail(declaration, `"${name}" is a second KwOnly`);
      continue;
    }
    if (defaults > 1) fail(declaration, `"${name}" has a second default`);
    const field: Field = {
      name,
      argument: options?.alias ?? name,
      kwOnly: options?.kwOnly ?? (layout.kwOnly || hidden.length > 0),
      init: options?.init ?? true,
      options,
      required: initial === undefined ? undefined : !defaults,
    };
    // A constructor's assignment looks like an initializer, but is neither a default nor a redeclaration.
    byName.set(name, layout.custom && defaults && !options ? { ...(byName.get(name) ?? field), required: undefined } : field);
  }

  const taken: string[] = [];
  let defaulted: boolean | undefined;
  for (const field of byName.values()) {
    if (!field.init) continue;
    if (taken.includes(field.argument)) fail(declaration, `"${field.name}" is a second "${field.argument}"`);
    taken.push(field.argument);
    if (field.kwOnly) continue;
    if (field.required && defaulted) fail(declaration, `"${field.name}" is required after a default`);
    defaulted ||= field.required === false;
  }
  for (const [, ...names] of layout.derivers) {
    for (const name of names) if (!byName.has(name)) fail(declaration, `"${name}" is not a field`);
  }
  layout.hidden = [...hidden, ...(layout.parent?.hidden ?? [])];
  layout.fields = [...byName.values()];
};
