import { bindArguments, bindNames, type Passed } from "./bind.js";
import { Data } from "./data.js";
import { type Class, type DataclassOptions, fail, type Instance, LAYOUT, type Layout } from "./layout.js";
import { observe } from "./observe.js";
import { hasOwnConstructor } from "./own-constructor.js";
import { baseArguments, outerArguments, takeRequest } from "./request.js";
import { readShape } from "./shape.js";
import { store } from "./store.js";

function createLayout(declaration: Class, options?: DataclassOptions): Layout {
  if (!(declaration.prototype instanceof Data)) fail(declaration, "must extend Data");
  const parent = declaration[LAYOUT];
  const { frozen = false, kwOnly, eq = true, order } = options ?? {};
  if (order && !eq) fail(declaration, "order needs eq");
  if (parent && !parent.frozen !== !frozen) fail(declaration, "cannot mix frozen and unfrozen classes");

  let customised = !!parent?.customised;
  for (let link = declaration; link !== (Data as Function) && !Object.hasOwn(link, LAYOUT); link = Object.getPrototypeOf(link)) {
    customised ||= hasOwnConstructor(link);
  }
  return { frozen, kwOnly, eq, order, parent, customised };
}

/**
 * The class whose signature takes the arguments: the last one before a constructor of the user's own
 * replaces them, or the first of the hierarchy if it has such a constructor itself.
 */
function receiverOf(layout: Layout): Layout {
  return layout.customised && layout.parent ? receiverOf(layout.parent) : layout;
}

function finish(instance: Instance, { frozen, shape }: Layout, subclassFollows: boolean): void {
  for (const name of shape!.sentinels) Object.defineProperty(instance, name, { enumerable: false });
  (instance as unknown as Data).postInit();
  if (!frozen) return;
  // An undecorated subclass has yet to add its own properties.
  if (subclassFollows) for (const { name } of shape!.fields) Object.defineProperty(instance, name, { writable: false, configurable: false });
  else Object.freeze(instance);
}

/** Subclasses `declaration`, since only a subclass's constructor runs after its field initializers. */
export function wrap(declaration: Class, options?: DataclassOptions): Class {
  const layout = createLayout(declaration, options);

  const wrapper: Class = class extends declaration {
    // @ts-expect-error Both branches reach `super`, one through a callback.
    constructor(...args: unknown[]) {
      const owner = new.target as Class;
      const outermost = owner[LAYOUT]!;
      const isOutermost = outermost === layout;
      const request = isOutermost ? takeRequest(owner) : undefined;

      let instance: Instance;
      if (layout.shape) instance = Reflect.construct(declaration, args, owner);
      else {
        let names: string[];
        [instance, names] = observe(declaration, () => Reflect.construct(declaration, args, owner));
        layout.shape = readShape(declaration, layout, instance, names);
      }

      const receives = receiverOf(outermost) === layout;
      if (request?.probe || !(receives || isOutermost)) return instance;

      const passed: Passed = [];
      if (receives) bindArguments(owner, layout.shape, layout.customised ? baseArguments.get(instance)! : args, passed);
      if (request) bindNames(owner, layout.shape, request.values, passed);
      store(owner, layout, instance, passed, request?.original);

      if (isOutermost) {
        if (layout.customised) outerArguments.set(instance, args);
        finish(instance, layout, owner !== wrapper);
      }
      return instance;
    }
  };

  // `new` on the class's inner name would skip the wrapper, so that must fail.
  Object.defineProperty(declaration, LAYOUT, { value: undefined });
  return Object.defineProperties(wrapper, { name: { value: declaration.name }, [LAYOUT]: { value: layout } });
}
