import { describe, expect, test, vi } from "vitest";
import { Data, dataclass, field, fields, KwOnly } from "../../src/dataclass/index.ts";

const Route = dataclass(
  class Route extends Data {
    from = field();
    stops = 0;
    _ = KwOnly;
    fast = false;
    operator = field({ alias: "by" });
    cache = field({ init: false, defaultFactory: () => [] });
  },
);

describe("arguments", () => {
  test("bind by position, then by keyword", () => {
    expect({ ...new Route("A", 2, { by: "rail" }) }).toStrictEqual({ from: "A", stops: 2, fast: false, operator: "rail", cache: [] });
  });

  test("create takes every field by its argument name", () => {
    expect(Route.create({ by: "rail", from: "A" }).equals(new Route("A", 0, { by: "rail" }))).toBe(true);
  });

  test("undefined takes a default, and is a value for a required field", () => {
    expect({ ...new Route(undefined, undefined, { by: undefined, fast: undefined }) }).toMatchObject({
      from: undefined,
      stops: 0,
      fast: false,
    });
  });

  test("null is a value", () => {
    expect(new Route("A", null, { by: "rail" }).stops).toBeNull();
  });

  test("the keyword slot may be empty in a class with no keyword-only field", () => {
    const Point = dataclass(
      class Point extends Data {
        x;
      },
    );
    expect([new Point(1, undefined).x, new Point(1, {}).x]).toEqual([1, 1]);
  });

  test.each([
    [() => new Route(), '"from" is required'],
    [() => new Route("A"), '"by" is required'],
    [() => new Route("A", 1, true), "argument is not {fast,by}"],
    [() => new Route("A", 1, null), "argument is not {fast,by}"],
    [() => new Route("A", 1, []), "argument is not {fast,by}"],
    [() => new Route("A", 1, { by: "rail" }, undefined), "extra argument"],
    [() => new Route("A", 1, { by: "rail", stops: 1 }), '"stops" is not kwOnly'],
    [() => new Route("A", 1, { operator: "rail" }), '"operator" is not an argument'],
    [() => Route.create({ from: "A", by: "rail", cache: [] }), '"cache" is not an argument'],
    [() => Route.create({ from: "A", by: "rail", _: 1 }), '"_" is not an argument'],
    [() => Route.create("A"), "argument is not {from,stops,fast,by}"],
  ])("misuse %# throws", (call, problem) => {
    expect(call).toThrow(new TypeError(`Route: ${problem}`));
  });

  test.each(["__proto__", "constructor", "toString"])("the key %s in parsed JSON is refused", (key) => {
    const parsed = JSON.parse(`{ "${key}": { "admin": true } }`);
    const route = new Route("A", 1, { by: "rail" });
    for (const call of [() => Route.create(parsed), () => new Route("A", 1, parsed), () => route.copy(parsed)]) {
      expect(call).toThrow(`"${key}" is not an argument`);
    }
    expect([route.admin, {}.admin]).toEqual([undefined, undefined]);
  });

  test("inherited keys are not arguments, and a prototype is not needed", () => {
    expect(Route.create({ __proto__: { stops: 9, other: 1 }, from: "A", by: "rail" }).stops).toBe(0);
    expect(Route.create({ __proto__: null, from: "A", by: "rail" }).from).toBe("A");
  });
});

describe("defaults", () => {
  test("an initializer runs once for each instance, before values are stored", () => {
    let count = 0;
    const Ticket = dataclass(
      class extends Data {
        id = ++count;
        seen = [this.id];
      },
    );
    expect([new Ticket(), new Ticket(9), new Ticket()].map((ticket) => ({ ...ticket }))).toEqual([
      { id: 1, seen: [1] },
      { id: 9, seen: [2] },
      { id: 3, seen: [3] },
    ]);
  });

  test.each(["defaultFactory", "factory"])("%s runs only when the field is left out", (option) => {
    const make = vi.fn(() => []);
    const Bag = dataclass(
      class extends Data {
        items = field({ [option]: make });
      },
    );
    new Bag([1]).copy();
    expect(make).not.toHaveBeenCalled();
    expect(new Bag().items).not.toBe(new Bag().items);
  });

  test("default: undefined is a default", () => {
    const Note = dataclass(
      class extends Data {
        text = field({ default: undefined });
        later = field({ init: false });
      },
    );
    expect({ ...new Note() }).toStrictEqual({ text: undefined, later: undefined });
  });

  test("a converter sees arguments and defaults, but not copied values", () => {
    const Price = dataclass(
      class extends Data {
        cents = field({ converter: (units) => units * 100, default: 1 });
      },
    );
    expect([new Price(), new Price(2), new Price(2).copy(), new Price(2).copy({ cents: 3 })].map((price) => price.cents)).toEqual([
      100, 200, 200, 300,
    ]);
  });

  test("a converter belongs to its instance", () => {
    const Owned = dataclass(
      class extends Data {
        owner = field({ converter: () => this });
      },
    );
    for (const owned of [new Owned(1), new Owned(1)]) expect(owned.owner).toBe(owned);
  });
});

describe("copy", () => {
  const route = new Route("A", 2, { by: "rail" });

  test("replaces the named fields and starts init: false ones afresh", () => {
    route.cache.push(1);
    expect({ ...route.copy({ by: "bus" }) }).toEqual({ from: "A", stops: 2, fast: false, operator: "bus", cache: [] });
    expect(route.operator).toBe("rail");
  });

  test("undefined keeps a defaulted field and clears any other", () => {
    expect(route.copy({ stops: undefined, from: undefined })).toMatchObject({ from: undefined, stops: 2 });
  });

  test("has working private members", () => {
    const Safe = dataclass(
      class extends Data {
        x;
        #code = 7;
        reveal() {
          return this.#code;
        }
      },
    );
    expect(new Safe(1).copy({ x: 2 }).reveal()).toBe(7);
  });
});

describe("declarations", () => {
  test.each([
    [
      class Bad extends Data {
        a = 0;
        b = field();
      },
      '"b" is required after a default',
    ],
    [
      class Bad extends Data {
        a = field({ default: 0, factory: () => 0 });
      },
      '"a" has a second default',
    ],
    [
      class Bad extends Data {
        a = field({ defaultFactory: () => 0, factory: () => 0 });
      },
      '"a" has a second default',
    ],
    [
      class Bad extends Data {
        a;
        b = field({ alias: "a" });
      },
      '"b" is a second "a"',
    ],
    [
      class Bad extends Data {
        _ = KwOnly;
        __ = KwOnly;
      },
      '"__" is a second KwOnly',
    ],
  ])("an invalid field %# fails every construction", (declaration, problem) => {
    const Bad = dataclass(declaration);
    for (const call of [() => new Bad(), () => Bad.create(), () => fields(Bad)]) expect(call).toThrow(new TypeError(`Bad: ${problem}`));
  });

  test("a field with no initializer may be optional, so it is never required", () => {
    const Contact = dataclass(
      class extends Data {
        id = 0;
        nickname;
      },
    );
    expect({ ...new Contact() }).toStrictEqual({ id: 0, nickname: undefined });
  });

  test("invalid classes fail at once", () => {
    expect(() => dataclass({ order: true, eq: false })(class Bad extends Data {})).toThrow("Bad: order needs eq");
    expect(() => dataclass(class Bad {})).toThrow("Bad: must extend Data");
  });

  test("a class that skipped the decorator cannot be built", () => {
    class Forgotten extends Data {
      x = 0;
    }
    const Outer = dataclass(
      class Inner extends Route {
        static make() {
          return new Inner("A");
        }
      },
    );
    expect(() => new Forgotten(1)).toThrow("Forgotten: not a data class");
    expect(() => Outer.make()).toThrow("Inner: not a data class");
  });

  test("kwOnly on a field beats the class and the sentinel", () => {
    const Job = dataclass({ kwOnly: true })(
      class extends Data {
        a;
        b = field({ kwOnly: false });
        _ = KwOnly;
        c = field({ kwOnly: false });
      },
    );
    expect({ ...new Job(1, 2, { a: 3 }) }).toEqual({ a: 3, b: 1, c: 2 });
  });

  test("a bare _ is the sentinel", () => {
    const Job = dataclass(
      class extends Data {
        a;
        _;
        b;
      },
    );
    expect(Object.entries(new Job(1, { b: 2 }))).toEqual([
      ["a", 1],
      ["b", 2],
    ]);
  });

  test("the first instance may build another while it is initialised", () => {
    let depth = 0;
    const Chain = dataclass(
      class extends Route {
        next = depth++ < 2 ? new Chain("inner", 1, undefined, { by: "x" }) : null;
      },
    );
    const chain = new Chain("outer", 1, undefined, { by: "x" });
    expect([chain.from, chain.next.from, chain.next.next.next]).toEqual(["outer", "inner", null]);
    expect(chain.next).toBeInstanceOf(Chain);
  });
});

describe("fields", () => {
  test("describes a class or an instance", () => {
    expect(fields(Route)).toMatchObject([
      { name: "from", argument: "from", kwOnly: false, init: true, required: true },
      { name: "stops", required: false },
      { name: "fast", kwOnly: true },
      { name: "operator", argument: "by" },
      { name: "cache", init: false },
    ]);
    expect(fields(new Route("A", 1, { by: "rail" }))).toEqual(fields(Route));
  });

  test("needs no instance, and does not run postInit", () => {
    const Strict = dataclass(
      class extends Data {
        x = field();
        postInit() {
          throw new Error("ran");
        }
      },
    );
    expect(fields(Strict).map(({ name }) => name)).toEqual(["x"]);
  });

  test("refuses an ordinary class", () => {
    expect(() => fields(Date)).toThrow("Date: not a data class");
  });
});
