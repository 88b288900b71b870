import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { Data, dataclass, field, KwOnly } from "../../src/dataclass/index.ts";

const Box = dataclass({ order: true })(
  class Box extends Data {
    content;
  },
);
const Crate = dataclass(
  class Crate extends Box {
    label = "";
  },
);
const Token = dataclass({ eq: false })(
  class Token extends Data {
    text;
  },
);
const box = (content) => new Box(content);

describe("equals", () => {
  test.each([
    ["NaN", NaN, NaN],
    ["zeros", 0, -0],
    ["nested data", box([box(1)]), box([box(1)])],
    ["dates", new Date(5), new Date(5)],
    ["plain objects in any order", { a: [1], b: 2 }, { b: 2, a: [1] }],
    [
      "maps in any order",
      new Map([
        [1, box(1)],
        [box(2), 2],
      ]),
      new Map([
        [box(2), 2],
        [1, box(1)],
      ]),
    ],
    ["sets in any order", new Set([1, box(2), box(3)]), new Set([box(3), box(2), 1])],
  ])("holds for %s", (_, left, right) => {
    expect([box(left).equals(box(right)), box(right).equals(box(left))]).toEqual([true, true]);
  });

  test.each([
    ["null and undefined", null, undefined],
    ["a number and its text", 1, "1"],
    ["a longer array", [1], [1, undefined]],
    ["a hole and a value", Object.assign([], { 1: 1 }), [0, 1]],
    ["other dates", new Date(5), new Date(6)],
    ["a date and its time", new Date(5), 5],
    ["other keys", { a: undefined }, { b: undefined }],
    ["other map values", new Map([[1, 1]]), new Map([[1, 2]])],
    ["other repeats in a set", new Set([box(1), box(1), box(2)]), new Set([box(1), box(2), box(2)])],
    ["a subclass", box(1), new Crate(1)],
    ["instances of other classes", new URL("a:b"), new URL("a:c")],
    ["a class without eq", new Token("a"), new Token("a")],
  ])("fails for %s", (_, left, right) => {
    expect([box(left).equals(box(right)), box(right).equals(box(left))]).toEqual([false, false]);
  });

  test("walks deeply nested objects once", () => {
    const nested = (leaf) => Array.from({ length: 200 }).reduce((inner) => ({ inner }), leaf);
    expect([box(nested(1)).equals(box(nested(1))), box(nested(1)).equals(box(nested(2)))]).toEqual([true, false]);
  });

  test("takes anything", () => {
    const token = new Token("a");
    expect([null, undefined, 1, { content: 1 }].some((other) => box(1).equals(other))).toBe(false);
    expect(token.equals(token)).toBe(true);
  });
});

describe("compareTo", () => {
  test.each([
    ["numbers", [undefined, null, -1, 2, 10]],
    ["strings", ["", "B", "a"]],
    ["bigints", [1n, 20n]],
    ["booleans", [false, true]],
    ["dates", [new Date(1), new Date(2)]],
    ["arrays", [[], [1], [1, undefined], [1, 2], [1, 10], [2]]],
    ["nested data", [box(2), box(10)]],
  ])("orders %s", (_, ascending) => {
    const orders = ascending.map((left) => ascending.map((right) => box(left).compareTo(box(right))));
    expect(orders).toEqual(ascending.map((_, row) => ascending.map((_, column) => Math.sign(row - column))));
  });

  test("a subclass without order compares the fields of its ordered ancestor", () => {
    expect([new Crate(1, "b").compareTo(new Crate(2, "a")), new Crate(1, "b").compareTo(new Crate(1, "a"))]).toEqual([-1, 0]);
  });

  test("refuses what has no order", () => {
    expect(() => new Token("a").compareTo(new Token("b"))).toThrow("Token: compareTo needs order");
    expect(() => box(1).compareTo(new Crate(1))).toThrow("Box: compareTo needs the same class");
    expect(() => box(1).compareTo(null)).toThrow("Box: compareTo needs the same class");
    expect(() => box({ a: 1 }).compareTo(box({ a: 2 }))).toThrow('Box: "content" has no order');
    expect(() => box(NaN).compareTo(box(1))).toThrow('Box: "content" has no order');
  });
});

describe("output", () => {
  test("JSON has the fields under their own names", () => {
    const User = dataclass(
      class extends Data {
        id = field({ alias: "key" });
        _ = KwOnly;
        home = box(1);
      },
    );
    expect(JSON.stringify(new User(7))).toBe('{"id":7,"home":{"content":1}}');
  });

  test.each([
    ["a\n", '"a\\n"'],
    [[1n, null, undefined, Symbol("s")], "[1, null, undefined, Symbol(s)]"],
    [{ __proto__: null, a: box(true) }, "{a: Box(content=true)}"],
    [new Map([["a", new Set([1])]]), 'Map([["a", Set([1])]])'],
    [new Date(0), '"1970-01-01T00:00:00.000Z"'],
  ])("prints value %#", (content, text) => {
    expect([String(box(content)), inspect(box(content))]).toEqual([`Box(content=${text})`, `Box(content=${text})`]);
  });

  test("prints a cycle, and a repeat in full", () => {
    const shared = [1];
    const loop = box([shared, shared]);
    loop.content.push(loop);
    expect(String(loop)).toBe("Box(content=[[1], [1], ...])");
  });
});
