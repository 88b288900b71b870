const PREAMBLE = `import atexit, json
from dataclasses import KW_ONLY, MISSING, dataclass, field, fields, replace

report = {"classes": {}, "uses": {}}
atexit.register(lambda: print(json.dumps(report)))

def attempt(define):
    try: define()
    except (TypeError, ValueError): pass

def describe(name, owner):
    report["classes"][name] = [
        dict(name=one.name, argument=one.name, kwOnly=one.kw_only, init=one.init, required=one.default is MISSING and one.default_factory is MISSING)
        for one in fields(owner)
    ]

def use(id, run):
    try: run(); report["uses"][id] = {}
    except (TypeError, ValueError, AttributeError) as error: report["uses"][id] = {"error": str(error)}

def through_super(owner, *args, **keywords):
    class Sub(owner):
        def __init__(self): super().__init__(*args, **keywords)
    return Sub()
`;

const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const printOptions = (options, spellings = {}) =>
  Object.entries(options)
    .map(([key, value]) => `${snakeCase(key)}=${spellings[key] ?? (value ? "True" : "False")}`)
    .join(", ");

function printMember({ name, form, options = {} }) {
  if (form === "sentinel") return `${name}: KW_ONLY`;
  if (form === "initializer") return `${name}: int = 0`;
  // `field()` even for a bare one, which would otherwise pick up a parent's default as a class attribute.
  return `${name}: int = field(${printOptions(options, { default: options.default === "mutable" ? "[]" : "0", defaultFactory: "int" })})`;
}

function printClass(owner, defaults) {
  const body = owner.members?.map(printMember) ?? [`${owner.extra}: int = 0`];
  const head = `class ${owner.name}(${owner.parent?.name ?? "object"}): ${[...body, "pass"].join("; ")}`;
  return owner.members ? [`@dataclass(${printOptions({ ...defaults, ...owner.options })})`, head] : [head];
}

const printArguments = ({ positional = [], keywords }) =>
  [...positional.filter(Boolean).map(({ value }) => value), ...keywords.map(({ key, value }) => `${key}=${value}`)].join(", ");
const printNew = (call) => `${call.owner.name}(${printArguments(call)})`;

const USES = {
  new: ({ call }) => printNew(call),
  super: ({ call }) => `through_super(${call.owner.name}, ${printArguments(call)})`,
  create: printNew,
  copy: (use) => `replace(${printNew(use.instance)}, ${printArguments(use)})`,
  write: ({ instance, name }) => `setattr(${printNew(instance)}, "${name}", 1)`,
  compare: ({ instance, other }) => `${printNew(instance)} < ${printNew(other)}`,
};

export function printPython(hierarchies) {
  const functions = hierarchies.map(({ classes, defaults }) => {
    const statements = classes.flatMap((owner) => [
      ...printClass(owner, defaults),
      `describe("${owner.name}", ${owner.name})`,
      ...(owner.uses ?? []).map((use) => `use(${use.id}, lambda: ${USES[use.kind](use)})`),
    ]);
    return `@attempt\ndef _():\n    ${statements.join("\n    ")}\n`;
  });
  return [PREAMBLE, ...functions].join("\n");
}
