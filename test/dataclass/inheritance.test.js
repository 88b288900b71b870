import { describe, expect, test } from "vitest";
import { Data, dataclass, field, fields, KwOnly } from "../../src/dataclass/index.ts";

const frozen = dataclass({ frozen: true });
const Shape = dataclass(
  class Shape extends Data {
    width = field();
    height = 1;
  },
);
const names = (owner) => fields(owner).map(({ name, kwOnly }) => (kwOnly ? `*${name}` : name));

describe("a decorated subclass", () => {
  test("keeps its name, statics and ancestry", () => {
    const Box = dataclass(
      class Box extends Shape {
        static sides = 6;
        depth = 1;
      },
    );
    const box = new Box(1, 2, 3);
    expect([Box.name, Box.sides, box.constructor, box instanceof Shape, box instanceof Data]).toEqual(["Box", 6, Box, true, true]);
    expect(Object.getPrototypeOf(box)).toBe(Box.prototype);
  });

  test("redeclares a field in its first position, with new options", () => {
    const Base = dataclass(
      class extends Data {
        a = field({ alias: "first", converter: String });
        b = 0;
        c = 0;
      },
    );
    const Child = dataclass(
      class extends Base {
        d = 4;
        a = 1;
        _ = KwOnly;
        b = 2;
      },
    );
    expect(names(Child)).toEqual(["a", "*b", "c", "d"]);
    expect(Object.entries(Child.create({ a: 5 }))).toEqual([
      ["a", 5],
      ["b", 2],
      ["c", 0],
      ["d", 4],
    ]);
    expect(names(Base)).toEqual(["a", "b", "c"]);
  });

  test("is not covered by its parent's kwOnly", () => {
    const Base = dataclass({ kwOnly: true })(
      class extends Data {
        a;
        b;
      },
    );
    expect(
      names(
        dataclass(
          class extends Base {
            b;
            c;
          },
        ),
      ),
    ).toEqual(["*a", "b", "c"]);
  });

  test("may not add a required field after an inherited default", () => {
    expect(
      () =>
        new (dataclass(
          class Named extends Shape {
            name = field();
          },
        ))(1, 2, ""),
    ).toThrow('Named: "name" is required after a default');
  });

  test("has initializers that read inherited ones, from the first instance on", () => {
    const Tall = dataclass(
      class extends Shape {
        double = this.height * 2;
      },
    );
    expect([new Tall(1).double, new Tall(1).double]).toEqual([2, 2]);
  });

  test("takes no field from an undecorated class between", () => {
    class Noted extends Shape {
      note = "kept";
      other = 0;
    }
    const Box = dataclass(
      class extends Noted {
        depth = 1;
        other = 2;
      },
    );
    expect(names(Box)).toEqual(["width", "height", "depth", "other"]);
    expect(new Box(1, 2, 3)).toMatchObject({ note: "kept", depth: 3 });
  });
});

describe("frozen", () => {
  const calls = [];
  const Money = frozen(
    class Money extends Data {
      cents;
      postInit() {
        calls.push({ ...this });
        this.cents = Math.round(this.cents);
      }
    },
  );

  test("postInit runs once, after every value and before the freeze", () => {
    const Tip = frozen(
      class extends Money {
        percent = 10;
      },
    );
    calls.length = 0;
    const tip = new Tip(1.4, 15);
    expect(calls).toEqual([{ cents: 1.4, percent: 15 }]);
    expect([tip.cents, Object.isFrozen(tip), Object.isFrozen(tip.copy())]).toEqual([1, true, true]);
  });

  test("an undecorated subclass has writable properties and unwritable fields", () => {
    class Noted extends Money {
      note = "";
    }
    for (const noted of [new Noted(1), Noted.create({ cents: 1 }), new Noted(2).copy({ cents: 1 })]) {
      noted.note = "paid";
      expect(() => (noted.cents = 2)).toThrow(TypeError);
      expect(() => delete noted.cents).toThrow(TypeError);
      expect([noted.note, noted.toJSON(), noted instanceof Noted]).toEqual(["paid", { cents: 1 }, true]);
    }
  });

  test("cannot be mixed with unfrozen", () => {
    expect(() => dataclass(class Thawed extends Money {})).toThrow("Thawed: frozen");
    expect(() => frozen(class Locked extends class extends Shape {} {})).toThrow("Locked: frozen");
  });
});

describe("a class's own constructor", () => {
  test("calls the parent's signature, and then sees its values", () => {
    const Square = dataclass(
      class extends Shape {
        area;
        tags = field({ defaultFactory: () => [] });
        constructor(side = 2) {
          super(side, side);
          this.area = this.width * this.height;
        }
      },
    );
    expect([{ ...new Square(3) }, new Square().area]).toEqual([{ width: 3, height: 3, area: 9, tags: [] }, 4]);
    expect(Square.create({ width: 5, area: 10 })).toMatchObject({ width: 5, height: 2, area: 10 });
  });

  test("cannot pass its own fields to a parent data class", () => {
    const Box = dataclass(
      class Box extends Shape {
        depth = 1;
        constructor() {
          super(1, 2, 3);
        }
      },
    );
    expect(() => new Box()).toThrow("Box: argument is not {}");
  });

  test("passes its own fields to Data, and runs again for a copy", () => {
    const Version = frozen(
      class extends Data {
        major;
        minor = 0;
        constructor(text) {
          super(...text.split(".").map(Number));
        }
      },
    );
    expect({ ...new Version("1.2").copy({ major: 3 }).copy() }).toEqual({ major: 3, minor: 2 });
  });

  test("may assign a frozen class's fields, required ones included", () => {
    const Hex = frozen(
      class extends Data {
        text;
        value = field();
        constructor(text) {
          super();
          this.text = text;
          this.value = parseInt(text, 16);
        }
      },
    );
    expect({ ...new Hex("ff") }).toEqual({ text: "ff", value: 255 });
  });

  test("does not redeclare the inherited fields that it assigns", () => {
    const Wide = dataclass({ kwOnly: true })(
      class extends Shape {
        constructor(width) {
          super(width);
          this.width *= 2;
        }
      },
    );
    expect([new Wide(2).width, names(Wide)]).toEqual([4, ["width", "height"]]);
  });

  test("is inherited by a subclass", () => {
    class Square extends Shape {
      constructor(side) {
        super(side, side);
      }
    }
    const Tile = dataclass(
      class extends Square {
        colour = field({ default: "red" });
      },
    );
    expect([{ ...new Square(2) }, { ...new Tile(2) }]).toEqual([
      { width: 2, height: 2 },
      { width: 2, height: 2, colour: "red" },
    ]);
  });

  test("may call create while create is calling it", () => {
    class Padded extends Shape {
      constructor() {
        super(Shape.create({ width: 7 }).width);
      }
    }
    expect({ ...Padded.create({ width: 2, height: 3 }) }).toEqual({ width: 2, height: 3 });
  });

  test("is not one that only forwards its arguments", () => {
    const Box = dataclass(
      class extends Shape {
        constructor(...args) {
          super(...args);
          this.depth = 1;
        } /* Unlike super(1), this keeps the signature. */
      },
    );
    expect(new Box(1, 2, 3).depth).toBe(3);
  });
});
