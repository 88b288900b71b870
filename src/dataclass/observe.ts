import type { Class, Instance, Layout } from "./layout.js";
import { readFields } from "./read-fields.js";

const takeProperties = (instance: Instance): Instance => {
  const properties = { ...instance };
  for (const name in properties) delete instance[name];
  return properties;
};

/**
 * Constructs `declaration`, and completes its layout from the properties that this class itself defined.
 * A redeclared property would keep its old place, so while the class's initializers run, the
 * inherited properties wait on a temporary prototype, where they can still be read.
 */
export const observe = (declaration: Class, args: unknown[], owner: Class, layout: Layout): Instance => {
  const parent: Class = Object.getPrototypeOf(declaration);
  let inherited: Instance | undefined;

  Object.setPrototypeOf(
    declaration,
    class extends parent {
      constructor(...args: unknown[]) {
        super(...args);
        // An initializer may build a second instance, which has an observer of its own.
        if (!inherited) Object.setPrototypeOf(this, { __proto__: owner.prototype, ...(inherited = takeProperties(this)) });
      }
    },
  );
  try {
    const instance: Instance = Reflect.construct(declaration, args, owner);
    const own = takeProperties(instance);
    readFields(declaration, layout, own);
    return Object.assign(Object.setPrototypeOf(instance, owner.prototype), inherited, own);
  } finally {
    Object.setPrototypeOf(declaration, parent);
  }
};
