import { type Instance, isData } from "./layout.js";

type Collection = Map<unknown, unknown> | Set<unknown>;

export const sameClass = (left: unknown, right: unknown): boolean =>
  !!left && !!right && Object.getPrototypeOf(left) === Object.getPrototypeOf(right);

export const isPlainObject = (value: unknown): value is Instance => sameClass(value, {}) || sameClass(value, { __proto__: null });

export const isCollection = (value: unknown): value is Collection => value instanceof Map || value instanceof Set;

/** The members of `left` that a lookup does not find in `right`. */
const unmatched = (left: Collection, right: Collection): unknown[] =>
  [...left].filter(
    (member: any) => !(right instanceof Map ? right.has(member[0]) && equal(member[1], right.get(member[0])) : right.has(member)),
  );

/** Pairs each member with a distinct equal one, searching only for those that a lookup misses. */
const sameMembers = (left: Collection, right: Collection): boolean => {
  const candidates = unmatched(right, left);
  return unmatched(left, right).every((member) => {
    const index = candidates.findIndex((candidate) => equal(member, candidate));
    return index >= 0 && candidates.splice(index, 1);
  });
};

/** Compares by value. `right` is read only once it is known to be of the class of `left`. */
export const equal = (left: unknown, right: any): boolean => {
  // Unlike `===` and `Object.is`, this holds both for NaN and for the two zeros.
  if ([left].includes(right)) return true;
  if (isData(left)) return left.equals(right);
  if (!sameClass(left, right)) return false;
  if (Array.isArray(left)) return left.length === right.length && [...left].every((item, index) => equal(item, right[index]));
  if (left instanceof Date) return equal(+left, +right);
  if (isCollection(left)) return left.size === right.size && sameMembers(left, right);
  return (
    isPlainObject(left) &&
    equal(Object.keys(left).sort(), Object.keys(right).sort()) &&
    Object.keys(left).every((key) => equal(left[key], right[key]))
  );
};
