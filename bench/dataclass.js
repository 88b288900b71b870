// Measures the runtime's size, and what building an instance costs beside two alternatives.
import { build } from "esbuild";
import { createRequire } from "node:module";
import os from "node:os";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const ROUNDS = 41;
const CALLS = 50_000;

const entry = fileURLToPath(new URL("../src/dataclass/index.ts", import.meta.url));
const { outputFiles } = await build({ entryPoints: [entry], bundle: true, minify: true, format: "esm", target: "es2022", write: false });
const minified = Buffer.from(outputFiles[0].contents);
const { Data, dataclass, field, KwOnly } = await import(`data:text/javascript;base64,${minified.toString("base64")}`);
const { Data: PackageData } = createRequire(new URL("../fixtures/package.json", import.meta.url))("dataclass");

// The package always freezes, so every contender does.
class ByHand {
  constructor(id, name, active = true, score = 0) {
    this.id = id;
    this.name = name;
    this.active = active;
    this.score = score;
    Object.freeze(this);
  }
}
class Packaged extends PackageData {
  id;
  name;
  active = true;
  score = 0;
}
const User = dataclass({ frozen: true })(
  class User extends Data {
    id;
    name;
    active = true;
    score = 0;
  },
);
const Elaborate = dataclass({ frozen: true })(
  class Elaborate extends Data {
    id;
    name;
    _ = KwOnly;
    active = true;
    score = field({ default: 0 });
  },
);

// A real program has many classes, which keeps the engine from specialising a library's shared code for one.
for (let index = 0; index < 10; index++) {
  const key = `field${index}`;
  const Ours = dataclass({ frozen: true })(
    class extends Data {
      [key] = 0;
    },
  );
  const Theirs = class extends PackageData {
    [key] = 0;
  };
  for (let call = 0; call < 1000; call++) {
    Ours.create({ [key]: call }).copy({ [key]: new Ours(call)[key] });
    Theirs.create({ [key]: call }).copy({ [key]: call });
  }
}

const [user, packaged] = [new User(0, "Ida"), Packaged.create({ id: 0, name: "Ida" })];
const contenders = {
  "hand-written new": (id) => new ByHand(id, "Ida"),
  "package create": (id) => Packaged.create({ id, name: "Ida" }),
  "package copy": (id) => packaged.copy({ id }),
  "fieldlint new": (id) => new User(id, "Ida"),
  "fieldlint create": (id) => User.create({ id, name: "Ida" }),
  "fieldlint new, with KwOnly and field()": (id) => new Elaborate(id, "Ida", { active: false }),
  "fieldlint copy": (id) => user.copy({ id }),
};

function nanosecondsPerCall(make) {
  // Kept, so that the engine cannot leave the allocation out.
  const kept = Array.from({ length: 64 });
  const start = process.hrtime.bigint();
  for (let id = 0; id < CALLS; id++) kept[id & 63] = make(id);
  const elapsed = Number(process.hrtime.bigint() - start);
  if (kept[(CALLS - 1) & 63].id !== CALLS - 1) throw new Error("A contender built the wrong instance.");
  return elapsed / CALLS;
}

// Each round runs every contender, and ratios are taken within a round, so that other load affects both sides.
const rounds = Array.from({ length: ROUNDS }, () =>
  Object.fromEntries(Object.entries(contenders).map(([name, make]) => [name, nanosecondsPerCall(make)])),
);
const median = (measure) => rounds.map(measure).sort((left, right) => left - right)[ROUNDS >> 1];

console.log(`Node ${process.version}, ${os.cpus()[0].model}`);
console.log(`Size: ${minified.length} bytes minified, ${gzipSync(minified, { level: 9 }).length} gzipped`);
console.table(
  Object.fromEntries(
    Object.keys(contenders).map((name) => [
      name,
      {
        ns: Math.round(median((round) => round[name])),
        "× hand-written": +median((round) => round[name] / round["hand-written new"]).toFixed(1),
        "× package create": +median((round) => round[name] / round["package create"]).toFixed(2),
      },
    ]),
  ),
);
