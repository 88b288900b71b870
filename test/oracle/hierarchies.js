// Few names, so that subclasses often redeclare them.
const NAMES = ["a", "b", "c", "d", "e", "f"];

/** An object with each entry present at its own probability. */
const sometimes = (random, entries) =>
  Object.fromEntries(entries.filter(([probability]) => random.chance(probability)).map(([, key, value]) => [key, value]));

function randomField(random, name, defaulted, features) {
  if (random.chance(0.5)) {
    if (defaulted) return { name, form: features.invisible && random.chance(0.3) ? "optional" : "initializer" };
    if (features.invisible || !features.runtime) return { name, form: "bare" };
  }
  const options = sometimes(random, [
    [0.25, "kwOnly", random.chance(0.7)],
    [defaulted ? 1 : 0, random.pick(["default", "defaultFactory"]), true],
    [defaulted ? 0.04 : 0, "defaultFactory", true],
    // With no default, such a field has no value for Python to compare.
    [defaulted ? 0.2 : 0, "init", random.chance(0.2)],
    [defaulted && !features.runtime ? 0.02 : 0, "default", "mutable"],
    [features.runtime ? 0.2 : 0, "alias", random.chance(0.15) ? random.pick(NAMES) : `${name}Alias`],
    [features.runtime ? 0.15 : 0, "converter", true],
  ]);
  return { name, form: "specifier", options };
}

function randomMembers(random, isRoot, features) {
  const names = random.shuffled(NAMES).slice(0, random.below(isRoot ? 5 : 4));
  // Mostly in a valid order, since a rejected class ends its hierarchy.
  const firstDefault = random.below(names.length + (isRoot ? 2 : 1));
  const members = names.map((name, index) => randomField(random, name, index >= firstDefault !== random.chance(0.08), features));
  for (const [name, probability] of [
    ["_", 0.25],
    ["__", 0.03],
  ]) {
    if (random.chance(probability)) members.splice(random.below(members.length + 1), 0, { name, form: "sentinel" });
  }
  return members;
}

function randomDerivers(random, known) {
  if (known.length < 2 || !random.chance(0.4)) return [];
  return Array.from({ length: 1 + random.below(3) }, () =>
    random.shuffled(random.chance(0.04) ? NAMES : known).slice(0, 2 + random.below(2)),
  );
}

/**
 * A few classes, each after its parent. `features.runtime` adds what Python lacks, and
 * `features.invisible` the forms `x!: T` and `x?: T`, which look the same at run time.
 */
export function randomHierarchy(random, id, features) {
  const frozen = random.chance(0.4);
  const classes = [];
  for (let index = 0, count = 1 + random.below(4); index < count; index++) {
    const parent = random.chance(0.7) ? classes.at(-1) : random.pick(classes);
    const name = `C${id}_${index}`;
    if (parent && random.chance(0.2)) {
      classes.push({ name, parent, known: parent.known, extra: `extra${index}` });
      continue;
    }
    const options = sometimes(random, [
      [frozen ? 1 : 0.3, "frozen", frozen],
      [0.04, "frozen", !frozen],
      [0.3, "kwOnly", random.chance(0.8)],
      [0.4, "order", random.chance(0.9)],
      [0.1, "eq", random.chance(0.3)],
    ]);
    const members = randomMembers(random, !parent, features);
    const known = [
      ...new Set([...(parent?.known ?? []), ...members.filter(({ form }) => form !== "sentinel").map((member) => member.name)]),
    ];
    classes.push({ name, parent, known, options, members, derivers: features.runtime ? randomDerivers(random, known) : [] });
  }
  return { features, classes };
}

/** The member that gives a class its field `name`. */
export function memberOf(owner, name) {
  return owner && (owner.members?.find((member) => member.name === name) ?? memberOf(owner.parent, name));
}
