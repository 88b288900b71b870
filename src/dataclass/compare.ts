import { equal } from "./equal.js";
import { isData } from "./layout.js";

/** -1, 0 or 1, or `NaN` for values that differ and have no order. */
export function compare(left: unknown, right: unknown): number {
  if (equal(left, right)) return 0;
  for (const absent of [undefined, null]) {
    if (left === absent) return -1;
    if (right === absent) return 1;
  }
  if (isData(left)) return left.compareTo(right);
  if (Array.isArray(left) && Array.isArray(right)) {
    for (let index = 0; index < left.length && index < right.length; index++) {
      const order = compare(left[index], right[index]);
      if (order !== 0) return order;
    }
    return Math.sign(left.length - right.length);
  }
  // `valueOf` turns a date into a number, and leaves most other objects as they are.
  const [low, high] = [left!.valueOf(), right!.valueOf()] as number[];
  if (typeof low !== typeof high || typeof low === "object") return NaN;
  return low < high ? -1 : low > high ? 1 : low === high ? 0 : NaN;
}
