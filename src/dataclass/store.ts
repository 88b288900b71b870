import type { Passed } from "./bind.js";
import { defaultCount, specificationIn } from "./field.js";
import { type Class, fail, type Field, type Instance, type Layout } from "./layout.js";

function storeArgument(instance: Instance, field: Field, value: unknown): void {
  // The instance's own converter comes first, as it may close over `this`.
  const converter = field.converter && (specificationIn(instance[field.name]) ?? field).converter;
  instance[field.name] = converter ? converter(value) : value;
}

function storeDefault(owner: Class, instance: Instance, field: Field): void {
  const initial = instance[field.name];
  const options = specificationIn(initial);
  if (!options) return;
  const factory = options.defaultFactory ?? options.factory;
  if (defaultCount(initial)) storeArgument(instance, field, factory ? factory() : options.default);
  else if (field.init) fail(owner, `missing argument "${field.argument}"`);
  else instance[field.name] = undefined;
}

/** Fills the `open` fields by derivation, and falls back on a default only when no deriver can run. */
function derive(owner: Class, layout: Layout, instance: Instance, open: Map<string, Field>): void {
  for (;;) {
    const ready = layout.shape!.derivers.find(({ target, from }) => open.has(target) && !from.some((name) => open.has(name)));
    if (ready) {
      const holder = (ready.isStatic ? owner : instance) as Record<string, Function>;
      instance[ready.target] = holder[ready.method](...ready.from.map((name) => instance[name]));
      open.delete(ready.target);
    } else {
      const defaulted = [...open.values()].find(({ name }) => defaultCount(instance[name]));
      if (!defaulted) break;
      storeDefault(owner, instance, defaulted);
      open.delete(defaulted.name);
    }
  }
  for (const field of open.values()) storeDefault(owner, instance, field);
}

/** Gives every field its value: the one passed, the one in the `original` of a copy, a derived one, or its default. */
export function store(owner: Class, layout: Layout, instance: Instance, passed: Passed, original?: Instance): void {
  const { fields, derivers } = layout.shape!;
  const open = derivers.length > 0 ? new Map<string, Field>() : undefined;

  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    const { name } = field;
    if (passed[index] !== undefined) {
      storeArgument(instance, field, passed[index]);
      continue;
    }
    const initial = instance[name];
    const hasDefault = defaultCount(initial);
    const assigned = layout.customised && hasDefault && !specificationIn(initial);
    const derivable = open && !assigned && derivers.some(({ target }) => target === name);
    if (!hasDefault && !derivable && index in passed) storeArgument(instance, field, undefined);
    else if (original && field.init) instance[name] = original[name];
    else if (open && (derivable || !hasDefault)) open.set(name, field);
    else storeDefault(owner, instance, field);
  }
  if (open) derive(owner, layout, instance, open);
}
