/** Repeatable choices, from a 32-bit linear congruential generator. */
export function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (limit) => Math.floor(next() * limit);
  const chance = (probability) => next() < probability;
  return {
    below,
    chance,
    pick: (items) => items[below(items.length)],
    some: (items, probability) => items.filter(() => chance(probability)),
    shuffled: (items) =>
      items
        .map((item) => [next(), item])
        .sort(([left], [right]) => left - right)
        .map(([, item]) => item),
  };
}
