import type { Deriver } from "./layout.js";

type InstanceOf<Owner> = Owner extends { prototype: infer Instance } ? Instance : Owner;

// A private field is not a key of its class, so a name that is not found is left to fieldlint.
type FieldType<Owner, Name> = Name extends keyof InstanceOf<Owner> ? InstanceOf<Owner>[Name] : any;

type Method<Owner, Target, From extends string[]> = (
  ...values: { [Index in keyof From]: Exclude<FieldType<Owner, From[Index]>, undefined> }
) => FieldType<Owner, Target>;

export interface DeriverDecorator<Target, From extends string[]> {
  <Owner>(method: NoInfer<Method<Owner, Target, From>>, context: ClassMethodDecoratorContext<Owner, any>): void;
  <Owner>(owner: Owner, key: string, descriptor: { value?: NoInfer<Method<Owner, Target, From>> }): void;
}

// Keyed by the method, because a standard decorator is not told its class.
const declared = new WeakMap<object, [string, ...string[]][]>();

/** Marks a method that computes the field `target` from the fields `from`, when a call leaves it out. */
export function derives<Target extends string, From extends string[]>(target: Target, ...from: From): DeriverDecorator<Target, From>;
export function derives(...names: [string, ...string[]]): unknown {
  return (method: object, _context: unknown, descriptor?: PropertyDescriptor): void => {
    const key: object = descriptor?.value ?? method;
    declared.set(key, [names, ...(declared.get(key) ?? [])]);
  };
}

/** The derivers among the own methods of a class or a prototype. */
export const deriversIn = (holder: object): Deriver[] =>
  Object.entries(Object.getOwnPropertyDescriptors(holder)).flatMap(
    ([method, { value }]) => declared.get(value)?.map((names): Deriver => [method, ...names]) ?? [],
  );
