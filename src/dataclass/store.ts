import { defaultCount, specificationIn } from "./field.js";
import { type Class, fail, type Field, type Instance, type Layout } from "./layout.js";

/** The fields that a call gave a value. Only copies and derivers need to know, so other calls keep no list. */
export type Given = Field[] | undefined;

const isDerivable = (layout: Layout, field: Field): boolean => layout.derivers.some(([, target]) => target === field.name);

const storeConverted = (instance: Instance, field: Field, value: unknown): void => {
  // The instance's own converter comes first, as it may close over `this`.
  const converter = field.options && (specificationIn(instance[field.name]) ?? field.options).converter;
  instance[field.name] = converter ? converter(value) : value;
};

export const storeArgument = (layout: Layout, instance: Instance, given: Given, field: Field, value: unknown): void => {
  if (value === undefined && (isDerivable(layout, field) || defaultCount(instance[field.name]))) return;
  given?.push(field);
  storeConverted(instance, field, value);
};

const storeDefault = (owner: Class, instance: Instance, field: Field): void => {
  const options = specificationIn(instance[field.name]);
  if (!options) return;
  if (defaultCount(options))
    storeConverted(instance, field, "default" in options ? options.default : (options.defaultFactory ?? options.factory)!());
  else instance[field.name] = field.init ? fail(owner, `"${field.argument}" is required`) : undefined;
};

/** Fills the `open` fields by derivation, never from `undefined`, and falls back on a default only when no deriver can run. */
const derive = (owner: Class, layout: Layout, instance: Instance, open: Map<string, Field>): void => {
  for (;;) {
    const [method, target, ...from] =
      layout.derivers.find(
        ([, target, ...from]) => open.has(target) && !from.some((name) => open.has(name) || instance[name] === undefined),
      ) ?? [];
    const field = open.get(target!) ?? [...open.values()].find((field) => defaultCount(instance[field.name]));
    if (!field) break;
    if (method)
      instance[field.name] = ((method in owner ? owner : instance) as Record<string, Function>)[method](
        ...from.map((name) => instance[name]),
      );
    else storeDefault(owner, instance, field);
    open.delete(field.name);
  }
  for (const field of open.values()) storeDefault(owner, instance, field);
};

/** Whether a field that a call left out waits for derivation: it has no value yet, or a default that a deriver beats. */
const isOpen = (layout: Layout, field: Field, initial: unknown): unknown =>
  // After a class's own constructor, a plain value may be one that it assigned.
  !defaultCount(initial) || (isDerivable(layout, field) && (!layout.custom || specificationIn(initial)));

/** Fills the fields that a call left out: from the `source` of a copy, by derivation, or with their defaults. */
export const storeRest = (owner: Class, layout: Layout, instance: Instance, given: Given, source?: Instance): void => {
  const { fields } = layout;
  const open = layout.derivers.length > 0 && new Map<string, Field>();
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    if (given ? given.includes(field) : !field.options && !layout.custom) continue;
    if (source && field.init) instance[field.name] = source[field.name];
    else if (open && isOpen(layout, field, instance[field.name])) open.set(field.name, field);
    else storeDefault(owner, instance, field);
  }
  if (open) derive(owner, layout, instance, open);
};
