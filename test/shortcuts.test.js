import { describe, expect, onTestFinished, test } from "vitest";
import { findingsIn, layOutCase } from "./support/case-suite.js";
import { casePages } from "./support/markdown-cases.js";
import { removeFolder, scratchFolder } from "./support/scratch.js";

/** Holds a whole run, and each file named alone, to a run that takes no shortcut. Returns that run's findings. */
async function compareRuns(one) {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  const files = layOutCase(folder, one);
  const thorough = await findingsIn(folder, files, { ...one.settings, shortcuts: false });
  const alone = [];
  for (const file of files) alone.push(...(await findingsIn(folder, [file], one.settings)));
  const differences = (found) => ({
    lost: thorough.filter((finding) => !found.includes(finding)),
    gained: found.filter((finding) => !thorough.includes(finding)),
    count: found.length,
  });
  expect({ whole: differences(await findingsIn(folder, files, one.settings)), alone: differences(alone) }).toEqual({
    whole: differences(thorough),
    alone: differences(thorough),
  });
  return thorough;
}

describe("cases of several files", () => {
  const weight = ({ files, expected }) => Object.keys(files).length * 100 + expected.length;
  for (const { page, cases } of casePages()) {
    const all = cases.filter(({ files }) => Object.keys(files).filter((name) => !name.startsWith("node_modules/")).length > 1);
    // All of them take minutes, so by default each page gives its largest faulty one.
    const chosen = process.env.ALL_CASES
      ? all
      : all
          .filter(({ expected }) => expected.length > 0)
          .sort((a, b) => weight(b) - weight(a))
          .slice(0, 1);
    for (const one of chosen) test(`${page}: ${one.title}`, async () => expect(await compareRuns(one)).toEqual(one.expected));
  }
});

const USER_BODY =
  "{\n  id!: number;\n  email!: string;\n  constructor(values: { id?: number; email?: string }) { Object.assign(this, values); }\n}\n";
const USER = { "user.ts": `export class User ${USER_BODY}` };
const PRICE = {
  "price.ts":
    "export class Price {\n  constructor(public cents: number) { Object.freeze(this); }\n  equals(other: Price) { return this.cents === other.cents; }\n}",
  "shop.ts": 'import { Price } from "./price.js";\nexport function quote() { return new Price(1); }',
};
const TICKET = {
  "ticket.ts":
    '/** @dataclassTransform { kwOnlyDefault: true, factories: ["create"], copiers: ["copy"] } */\nexport declare class Value {\n  constructor(values?: object);\n  static create(values: object): any;\n  copy(values: object): this;\n}\nexport class Ticket extends Value { declare seat: number; }\nexport declare function issue(): Ticket;',
};
const user = (code) => `import { User } from "./user.js";\n${code}`;
const quote = (code) => `import { quote } from "./shop.js";\nconst a = quote(), b = quote();\n${code}`;
const ticket = (code) => `import { Ticket, issue } from "./ticket.js";\n${code}`;

// Each row has sound files, then files that hold one fault each. Aliases differ, so that one file cannot reveal another.
const PROJECTS = {
  "aliases in imports": [
    {
      ...USER,
      "barrel.ts": 'export * from "./user.js";\nexport { User as Member } from "./user.js";\nexport * as people from "./user.js";',
    },
    {
      "renamed.ts": 'import { User as A } from "./user.js";\nnew A({});',
      "commented.ts": 'import { User /* old name */ as B } from "./user.js";\nnew B({});',
      "accented.ts": 'import { User as Élève } from "./user.js";\nnew Élève({});',
      "twice.ts": 'import { Member as C } from "./barrel.js";\nnew C({});',
      "namespace.ts": 'import * as all from "./barrel.js";\nnew all.people.User({});',
    },
  ],
  "aliases in values": [
    { ...USER, "registry.ts": user("export function userClass() { return User; }\nexport const kinds = [User] as const;") },
    {
      "variable.ts": user("const A = User, B = A;\nnew B({});"),
      "parenthesized.ts": user("const C = (User);\nnew C({});"),
      "property.ts": user('const table = { "person": User };\nnew table.person({});'),
      "returned.ts": 'import { userClass } from "./registry.js";\nconst D = userClass();\nnew D({});',
      "element.ts": 'import { kinds } from "./registry.js";\nnew kinds[0]({});',
    },
  ],
  "classes passed along": [
    {
      ...USER,
      "holders.ts": user(
        "export namespace Models { export const Person = User; }\nexport class Kinds { static Person = User; }\nexport const same = <T,>(value: T) => value;\nexport const Same = same(User);\nexport const { Picked } = { Picked: User };",
      ),
      "all.ts": 'import * as all from "./user.js";\nexport default all;',
      "heir.ts": user(
        "export class Heir extends User {}\nexport const mixed = <T extends new (...args: any[]) => object>(Base: T) => class extends Base {};\nexport const Mixed = mixed(User);",
      ),
    },
    {
      "namespace.ts": 'import { Models } from "./holders.js";\nnew Models.Person({});',
      "static.ts": 'import { Kinds } from "./holders.js";\nnew Kinds.Person({});',
      "identity.ts": 'import { Same } from "./holders.js";\nnew Same({});',
      "picked.ts": 'import { Picked } from "./holders.js";\nnew Picked({});',
      "default-namespace.ts": 'import all from "./all.js";\nnew all.User({});',
      "subclass.ts": 'import { Heir } from "./heir.js";\nnew Heir({});',
      "mixin.ts": 'import { Mixed } from "./heir.js";\nnew Mixed({});',
      "import-alias.ts": 'import * as all from "./user.js";\nimport Alias = all.User;\nnew Alias({});',
      "commented-import.ts": 'import { /* } */ User, // the model\n} from "./user.js";\nnew User({});',
    },
  ],
  "a default export": [
    { "user.ts": `export default class ${USER_BODY}` },
    { "use.ts": 'import Anyone from "./user.js";\nnew Anyone({});' },
  ],
  "a default export of another file": [
    { ...USER, "barrel.ts": user("export default User;") },
    { "use.ts": 'import Anyone from "./barrel.js";\nnew Anyone({});' },
  ],
  "a re-export as default": [
    { ...USER, "barrel.ts": 'export { User as default } from "./user.js";' },
    { "use.ts": 'import Anyone from "./barrel.js";\nnew Anyone({});' },
  ],
  "odd imports and spacing": [
    USER,
    {
      "path-alias.ts": 'import { User } from "@/user";\nnew User({});',
      "tight.ts": 'import{User}from"./user.js";new(User)({})',
      "line-comment.ts": 'import { User } from // the model\n  "./user.js";\nnew User({});',
      "semicolon.ts": user("new /* for now; see below */ User({});"),
    },
  ],
  "writes to returned values": [
    PRICE,
    {
      "plain.ts": quote("a . /* ! */\n cents ++;"),
      "assigned.ts": quote("Object.assign(a, { cents: 2 });"),
      "pattern.ts": quote("[a.cents] = [2];"),
    },
  ],
  "comparisons of returned values": [
    PRICE,
    {
      "tight.ts": quote("a<b;"),
      "two.ts": quote("export const both = [a<b, -1 > -2];"),
      "line-comment.ts": quote("a // cheaper?\n  < b;"),
      "array.ts": quote("a >= [b][0];"),
      "accented.ts": quote("const café = a;\ncafé < b;"),
      "identity.ts": quote("a!==b;"),
    },
  ],
  "factories and copiers": [
    TICKET,
    {
      "spaced.ts": ticket("Ticket\n  . /* all */ create // none\n  ({});"),
      "optional.ts": ticket("issue()?.copy?.({ sear: 1 });"),
      "parenthesized.ts": ticket("(Ticket.create)({});"),
    },
  ],
  CommonJS: [
    {
      "price.cjs":
        "class Price {\n  constructor(cents) { this.cents = cents; Object.freeze(this); }\n}\nexports.quote = () => new Price(1);",
      "index.cjs": 'module.exports = require("./price.cjs");',
    },
    { "use.cjs": 'require("./index.cjs").quote().cents = 2;' },
  ],
  "a field filled from a distant file": [
    {
      ...USER,
      "fill.ts": 'import { blank } from "./blank.js";\nblank().email = "a";',
      "blank.ts": user("export function blank() { return new User({ id: 1 }); }"),
    },
    { "use.ts": user('new User({ email: "a" });') },
  ],
};

test.each(Object.entries(PROJECTS))("the watch list misses nothing in %s", async (_, [sound, faulty]) => {
  const compilerOptions = { module: "preserve", lib: ["es2022"], types: [], paths: { "@/*": ["./*"] } };
  const found = await compareRuns({ files: { ...sound, ...faulty }, settings: { compilerOptions, enable: ["identity-comparison"] } });
  // Runs that all find nothing would agree too.
  expect(found.map((finding) => finding.split(":")[0]).sort()).toEqual(Object.keys(faulty).sort());
});
