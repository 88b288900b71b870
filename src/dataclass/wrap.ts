import { bindArguments, bindNames } from "./bind.js";
import { Data } from "./data.js";
import { deriversIn } from "./derives.js";
import { type Class, type DataclassOptions, fail, type Instance, LAYOUT, type Layout } from "./layout.js";
import { observe } from "./observe.js";
import { hasOwnConstructor } from "./own-constructor.js";
import { argumentsOf, takeRequest } from "./request.js";
import { storeRest } from "./store.js";

const createLayout = (declaration: Class, options?: DataclassOptions): Layout => {
  if (!(declaration.prototype instanceof Data)) fail(declaration, "must extend Data");
  const parent = declaration[LAYOUT];
  const custom = hasOwnConstructor(declaration);
  const layout = {
    parent,
    custom,
    receiver: custom && parent ? parent.receiver : declaration,
    derivers: [...deriversIn(declaration), ...deriversIn(declaration.prototype), ...(parent?.derivers ?? [])],
    ...options,
  } as Layout;
  if (layout.order && layout.eq === false) fail(declaration, "order needs eq");
  if (parent && !parent.frozen !== !layout.frozen) fail(declaration, "frozen is not as in its parent");
  return layout;
};

const finish = (instance: Instance, layout: Layout, subclassFollows: boolean): void => {
  for (const name of layout.hidden) Object.defineProperty(instance, name, { enumerable: false });
  (instance as unknown as Data).postInit();
  if (!layout.frozen) return;
  // An undecorated subclass has yet to add its own properties.
  if (subclassFollows)
    for (const field of layout.fields) Object.defineProperty(instance, field.name, { writable: false, configurable: false });
  else Object.freeze(instance);
};

/** Subclasses `declaration`, since only a subclass's constructor runs after its field initializers. */
export const wrap = (declaration: Class, options?: DataclassOptions): Class => {
  const layout = createLayout(declaration, options);

  const wrapper: Class = class extends declaration {
    // oxlint-disable-next-line constructor-super -- The first construction goes through `observe`, which returns the instance.
    constructor(...args: unknown[]) {
      const owner = new.target as Class;
      const request = takeRequest(owner);
      const instance = (layout.fields ? super(...args) : observe(declaration, args, owner, layout)) as Instance;
      const outermost = owner === wrapper ? layout : owner[LAYOUT]!;
      const receives = outermost.receiver === declaration;
      // Of the data classes in a hierarchy, only two have work to do, and they are mostly the same one.
      if (request?.probe || !(receives || outermost === layout)) return instance;

      const given = request?.source || layout.derivers.length > 0 ? [] : undefined;
      if (request) bindNames(owner, layout, instance, given, request.values);
      else if (receives) bindArguments(owner, layout, instance, given, layout.custom ? argumentsOf.get(instance)! : args);
      storeRest(owner, layout, instance, given, request?.source);

      if (outermost === layout) {
        if (layout.custom) argumentsOf.set(instance, args);
        finish(instance, layout, owner !== wrapper);
      }
      return instance;
    }
  };

  // `new` on the class's inner name would skip the wrapper, so that must fail.
  declaration[LAYOUT] = undefined;
  wrapper[LAYOUT] = layout;
  return Object.defineProperty(wrapper, "name", { value: declaration.name });
};
