interface Cache<Key, Result> {
  has(key: Key): boolean;
  get(key: Key): Result | undefined;
  set(key: Key, value: Result): unknown;
}

export function cached<Key, Result>(cache: Cache<Key, Result>, key: Key, compute: () => Result): Result {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as Result;
  const result = compute();
  cache.set(key, result);
  return result;
}

/** An object of which there are thousands keeps its own results, since a large `WeakMap` is slow to grow and to collect. */
export interface HoldsMemos {
  /** Pairs of a function and its result. `null` until it has one. */
  memos: unknown[] | null;
}

/** Computes once for each object, and forgets the result with the object. */
export function memoize<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  // It does what `cached` does, without a closure for each call.
  const inMap = (key: Key): Result => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    const result = compute(key);
    results.set(key, result);
    return result;
  };
  return (key) => {
    const holder = key as Partial<HoldsMemos>;
    const { memos } = holder;
    if (memos === undefined) return inMap(key);
    // From the end, so that a result replaces one that a circular call left.
    if (memos) for (let at = memos.length - 2; at >= 0; at -= 2) if (memos[at] === compute) return memos[at + 1] as Result;
    const result = compute(key);
    if (holder.memos) holder.memos.push(compute, result);
    else holder.memos = [compute, result];
    return result;
  };
}

/** The same for a pair of objects. The second is one of a few. */
export function memoizePair<First extends object, Second, Result>(
  compute: (first: First, second: Second) => Result,
): (first: First, second: Second) => Result {
  const pairsOf = memoize((_first: First): { second?: Second; result?: Result; others?: Map<Second, Result>; isSet: boolean } => ({
    second: undefined,
    result: undefined,
    others: undefined,
    isSet: false,
  }));
  return (first, second) => {
    const pairs = pairsOf(first);
    if (pairs.isSet && pairs.second === second) return pairs.result as Result;
    if (pairs.isSet) return cached((pairs.others ??= new Map()), second, () => compute(first, second));
    const result = compute(first, second);
    // The computation may itself have asked about another pair.
    if (pairs.isSet) (pairs.others ??= new Map()).set(second, result);
    else [pairs.second, pairs.result, pairs.isSet] = [second, result, true];
    return result;
  };
}
