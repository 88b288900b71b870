// Compiled and run by compilers.test.js. Each `@ts-expect-error` is a mistake that `tsc` must catch.
import assert from "node:assert/strict";
import { type Converted, Data, dataclass, derives, field, fields, KwOnly } from "fieldlint/dataclass";

@dataclass({ frozen: true, order: true })
export class Version extends Data {
  major!: number;
  minor = 0;
  _ = KwOnly;
  tags: string[] = field({ defaultFactory: () => [] });

  next(): this {
    return this.copy({ minor: this.minor + 1 });
  }

  static first(): Version {
    return new Version(1);
  }

  mistake(): this {
    // @ts-expect-error
    return this.copy({ minor: "1" });
  }
}

@dataclass({ frozen: true })
export class Release extends Version {
  name?: string;
  notes = field({ default: "", alias: "summary" });
  date = field({ converter: (text: string) => new Date(text), default: "2020-01-01" });
  size: Converted<number, string> = field({ converter: (text: string) => Number(text), default: "0" });
}

@dataclass
export abstract class Shape extends Data {
  abstract area(): number;
}

@dataclass()
export class Rectangle extends Shape {
  width!: number;
  height!: number;
  private diagonal!: number;
  label?: string;

  @derives("height", "width")
  static square(width: number) {
    return width;
  }

  @derives("diagonal", "width", "height")
  diagonalOf(width: number, height: number) {
    return Math.hypot(width, height);
  }

  area(): number {
    return this.diagonal && this.width * this.height;
  }
}

@dataclass
export class Box<Content> extends Data {
  content!: Content;

  holding(content: Content): this {
    return this.copy({ content });
  }
}

@dataclass
export class Hex extends Data {
  value!: number;

  private constructor(text = "0") {
    super(parseInt(text, 16));
  }

  static parse(text: string): Hex {
    return new Hex(text);
  }
}

const release: Release = Release.create({ major: 1, summary: "first", date: "2024-05-01", size: "5" }).copy({ name: undefined });
assert.equal(
  String(release.next()),
  'Release(major=1, minor=1, tags=[], name=undefined, notes="first", date="2024-05-01T00:00:00.000Z", size=5)',
);
assert.equal(release.date.getUTCFullYear() + release.size + release.notes.length, 2034);
assert.equal(Version.first().compareTo(new Version(1, 2, { tags: ["lts"] })), -1);
assert.ok(release instanceof Version && Object.isFrozen(release));
assert.deepEqual(
  fields(Version).map(({ name }) => name),
  ["major", "minor", "tags"],
);
assert.deepEqual(fields(Shape), []);
assert.deepEqual([new Rectangle(2).area(), new Rectangle(3, 4).toJSON()["diagonal"]], [4, 5]);
assert.equal(new Box<number>(1).holding(2).content, 2);
assert.deepEqual([Hex.parse("ff").value, Hex.create({ value: 1 }).value], [255, 1]);

export function mistakes(version: Version): unknown[] {
  // @ts-expect-error
  @dataclass
  class NotData {}

  @dataclass
  class Faulty extends Data {
    // @ts-expect-error
    wrong: number = field({ default: "0" });
    // @ts-expect-error
    both: number = field({ default: 0, defaultFactory: () => 0 });
    // @ts-expect-error
    unconverted = field({ converter: (text: string) => text.length, default: 0 });

    // @ts-expect-error
    @derives("wrong", "both") static result(both: number) {
      return String(both);
    }
    // @ts-expect-error
    @derives("wrong", "both") static parameter(both: string) {
      return both.length;
    }
  }

  return [
    NotData,
    Faulty,
    // @ts-expect-error
    dataclass({ frozn: true }),
    // @ts-expect-error
    Version.create({ major: "1" }),
    // @ts-expect-error
    Release.create({ major: 1, date: 5 }),
    // @ts-expect-error
    version.copy({ tags: [1] }),
    // @ts-expect-error
    version.compareTo(new Box(1)),
    // @ts-expect-error
    fields(Date),
  ];
}
