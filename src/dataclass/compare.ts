import { equal } from "./equal.js";
import { isData } from "./layout.js";

/** -1, 0 or 1, or `NaN` for values that differ and have no order. */
export const compare = (left: any, right: any): number => {
  if (equal(left, right)) return 0;
  // `undefined` comes first, then `null`, then every other value.
  if (left == null || right == null) return left === undefined || right != null ? -1 : 1;
  if (isData(left)) return left.compareTo(right);
  if (Array.isArray(left)) {
    const index = left.findIndex((item, index) => index >= right.length || !equal(item, right[index]));
    return index < 0 ? -1 : index < right.length ? compare(left[index], right[index]) : 1;
  }
  return left < right ? -1 : left > right ? 1 : NaN;
};
