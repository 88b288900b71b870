import { expect, test } from "vitest";
import { Data, dataclass, derives, field } from "../../src/dataclass/index.ts";

/** Applies `derives` as a standard decorator would, then `dataclass`. */
function withDerivers(declaration, derivers) {
  for (const [method, ...names] of derivers) derives(...names)(declaration[method] ?? declaration.prototype[method], { kind: "method" });
  return dataclass(declaration);
}

const Trip = withDerivers(
  class Trip extends Data {
    distance = field();
    hours = field({ alias: "time" });
    speed = field();
    fuel = field({ init: false });
    static quotient(top, bottom) {
      return top / bottom;
    }
    static product(left, right) {
      return left * right;
    }
    fuelOf(distance) {
      return distance / this.#perLitre;
    }
    #perLitre = 10;
  },
  [
    ["fuelOf", "fuel", "distance"],
    ["quotient", "speed", "distance", "hours"],
    ["quotient", "hours", "distance", "speed"],
    ["product", "distance", "speed", "hours"],
  ],
);

test("any sufficient subset gives the rest, in any number of steps", () => {
  for (const trip of [new Trip(100, 2), new Trip(undefined, 2, 50), Trip.create({ distance: 100, speed: 50 })]) {
    expect({ ...trip }).toEqual({ distance: 100, hours: 2, speed: 50, fuel: 10 });
  }
});

test("a given value is never replaced", () => {
  expect(new Trip(100, 2, 1).speed).toBe(1);
});

test("a call that leads nowhere names a missing field", () => {
  expect(() => Trip.create({ time: 2 })).toThrow('Trip: "distance" is required');
});

test("a copy derives only the init: false fields again", () => {
  expect({ ...new Trip(100, 2).copy({ distance: 200, speed: undefined }) }).toEqual({ distance: 200, hours: 2, speed: 50, fuel: 20 });
});

test("a subclass inherits derivers, and may override their methods", () => {
  const Detour = dataclass(
    class extends Trip {
      stops = 0;
      static product(left, right) {
        return left * right + 10;
      }
    },
  );
  expect(Detour.create({ speed: 50, time: 2 }).distance).toBe(110);
});

test("a default is a source, and gives way to a deriver that can run", () => {
  const Scale = withDerivers(
    class extends Data {
      a;
      b = 1;
      c = 0;
      static next(value) {
        return value + 1;
      }
    },
    [
      ["next", "b", "a"],
      ["next", "c", "b"],
    ],
  );
  expect([{ ...new Scale(5) }, { ...new Scale() }]).toEqual([
    { a: 5, b: 6, c: 7 },
    { a: undefined, b: 1, c: 2 },
  ]);
});

test("a value that the class's own constructor assigns is not derived", () => {
  const Fixed = withDerivers(
    class extends Data {
      a;
      b;
      constructor(a) {
        super(a);
        this.b = 0;
      }
      static next(a) {
        return a + 1;
      }
    },
    [["next", "b", "a"]],
  );
  expect(new Fixed(1).b).toBe(0);
});

test.each([[["nowhere", "a"]], [["a", "nowhere"]]])("a deriver of %j is invalid", (names) => {
  const Bad = withDerivers(
    class Bad extends Data {
      a;
      static of() {}
    },
    [["of", ...names]],
  );
  expect(() => new Bad(1)).toThrow('Bad: "nowhere" is not a field');
});
