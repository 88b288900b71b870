import { type Instance, isData } from "./layout.js";

export function isPlainObject(value: unknown): value is Instance {
  return !!value && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** Pairs each member with a distinct equal one. Only members that a lookup cannot pair are searched for. */
function sameMembers(left: Set<unknown> | Map<unknown, unknown>, right: typeof left): boolean {
  const unpaired = (one: typeof left, other: typeof left): unknown[] =>
    one instanceof Map
      ? [...one].filter(([key, value]) => !other.has(key) || !equal(value, (other as typeof one).get(key)))
      : [...one].filter((member) => !other.has(member));
  if (left.size !== right.size) return false;
  const members = unpaired(left, right);
  const candidates = members.length > 0 ? unpaired(right, left) : [];
  return members.every((member) => {
    const index = candidates.findIndex((candidate) => equal(member, candidate));
    return index >= 0 && candidates.splice(index, 1);
  });
}

export function equal(left: unknown, right: unknown): boolean {
  if (left === right || Object.is(left, right)) return true;
  if (isData(left)) return left.equals(right);
  if (Array.isArray(left)) return Array.isArray(right) && left.length === right.length && [...left].every((item, index) => equal(item, right[index]));
  if (left instanceof Date) return right instanceof Date && equal(+left, +right);
  if (left instanceof Map) return right instanceof Map && sameMembers(left, right);
  if (left instanceof Set) return right instanceof Set && sameMembers(left, right);
  return isPlainObject(left) && isPlainObject(right) && sameMembers(new Map(Object.entries(left)), new Map(Object.entries(right)));
}
