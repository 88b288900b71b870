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

/** Computes once for each object, and forgets the result with the object. */
export function memoize<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  // It does what `cached` does, without a closure for each call.
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}

/** The same for a pair of objects. */
export function memoizePair<First extends object, Second, Result>(
  compute: (first: First, second: Second) => Result,
): (first: First, second: Second) => Result {
  const resultsOf = memoize((_first: First) => new Map<Second, Result>());
  return (first, second) => cached(resultsOf(first), second, () => compute(first, second));
}
