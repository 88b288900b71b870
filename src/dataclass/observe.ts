import type { Class, Instance } from "./layout.js";

function takeProperties(instance: object): PropertyDescriptorMap {
  const properties = Object.getOwnPropertyDescriptors(instance);
  for (const name in properties) Reflect.deleteProperty(instance, name);
  return properties;
}

/**
 * Runs `construct`, and returns the instance with the names that `declaration` itself defined, in order.
 * A redeclared property would keep its old place, so while the class's initializers run, the
 * inherited properties wait on a temporary prototype, where they can still be read.
 */
export function observe(declaration: Class, construct: () => Instance): [Instance, string[]] {
  const parent: Class = Object.getPrototypeOf(declaration);
  let inherited: PropertyDescriptorMap | undefined;
  let prototype: object | undefined;

  Object.setPrototypeOf(
    declaration,
    class extends parent {
      constructor(...args: unknown[]) {
        super(...args);
        // An initializer may build a second instance, which has an observer of its own.
        if (inherited) return;
        inherited = takeProperties(this);
        prototype = Object.getPrototypeOf(this);
        Object.setPrototypeOf(this, Object.create(prototype!, inherited));
      }
    },
  );
  try {
    const instance = construct();
    const names = Object.keys(instance);
    Object.defineProperties(Object.setPrototypeOf(instance, prototype!), { ...inherited, ...takeProperties(instance) });
    return [instance, names];
  } finally {
    Object.setPrototypeOf(declaration, parent);
  }
}
