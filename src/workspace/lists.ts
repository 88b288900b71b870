// `flatMap` calls into the runtime for each item, which is some ten times slower than a loop. These are for hot paths.

/** The lists that some items give, one after the other. */
export function joined<Item, Part>(items: Iterable<Item>, partsOf: (item: Item) => Iterable<Part>): Part[] {
  const all: Part[] = [];
  for (const item of items) for (const part of partsOf(item)) all.push(part);
  return all;
}

/** What some items give, less those that give nothing. */
export function gathered<Item, Result>(items: Iterable<Item>, resultOf: (item: Item) => Result | undefined): Result[] {
  const all: Result[] = [];
  for (const item of items) {
    const result = resultOf(item);
    if (result !== undefined) all.push(result);
  }
  return all;
}
