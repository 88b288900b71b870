import { compare } from "./compare.js";
import { equal, sameClass } from "./equal.js";
import type { Accepts } from "./field.js";
import { type Class, entriesOf, fail, type Instance, layoutOf } from "./layout.js";
import { print } from "./print.js";
import { argumentsOf, construct } from "./request.js";

type InputOf<Value> = Value extends Accepts<infer Input> ? (keyof Accepts<Input> extends keyof Value ? Input : never) : never;

/** Field values by name. Other keys pass, because `tsc` cannot see aliases; fieldlint checks them. */
export type Values<Fields> = {
  [Name in keyof Fields as Exclude<Name, keyof Data>]?: Fields[Name] | InputOf<Fields[Name]> | undefined;
} & Record<string, any>;

/** The base of every data class. */
export class Data {
  /** Takes the positional fields in order, then one object of the keyword-only ones. */
  constructor(...args: unknown[]) {
    if (layoutOf(new.target).custom) argumentsOf.set(this, args);
  }

  /** Builds an instance from fields given by name. */
  static create<Self extends Data>(this: { prototype: Self }, values?: NoInfer<Values<Self>>): Self {
    return construct({ owner: this as unknown as Class, values }) as unknown as Self;
  }

  /** Runs once the fields have their values, and may still write those of a frozen class. */
  postInit(): void {}

  /** A new instance with some fields replaced. */
  // Inferring `Fields` through a mapped type makes it concrete, so `this.copy(…)` also checks inside a method.
  copy<Fields>(this: { [Name in keyof Fields]: Fields[Name] }, changes?: NoInfer<Values<Fields>>): this {
    return construct({ owner: this.constructor as Class, values: changes, source: this }, argumentsOf.get(this)) as never;
  }

  /** Whether `other` is of the same class and has equal fields. */
  equals(other: unknown): boolean {
    return (
      this === other ||
      (layoutOf(this.constructor).eq !== false && sameClass(this, other) && equal(entriesOf(this), entriesOf(other as Data)))
    );
  }

  /** -1, 0 or 1, by the first field that differs. Needs `order`. */
  compareTo(other: this): number {
    const owner = this.constructor;
    let layout = layoutOf(owner);
    while (!layout.order) layout = layout.parent ?? fail(owner, "compareTo needs order");
    if (!sameClass(this, other)) fail(owner, "compareTo needs the same class");
    for (const field of layout.fields) {
      const order = compare((this as Instance)[field.name], (other as Instance)[field.name]);
      if (order !== 0) return order || fail(owner, `"${field.name}" has no order`);
    }
    return 0;
  }

  /** The fields by name, as a plain object. */
  toJSON(): Record<string, unknown> {
    return Object.fromEntries(entriesOf(this));
  }

  /** Such as `Version(major=1, minor=2)`. */
  toString(): string {
    return print(this);
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
