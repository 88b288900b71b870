import { memberOf } from "./hierarchies.js";

// Each field gets a value of its own, so that one stored in the wrong field shows.
const valueFor = (name) => name.codePointAt(0);

function argumentFor(owner, { name, argument }) {
  return { name, key: argument, value: memberOf(owner, name).options?.converter ? String(valueFor(name)) : valueFor(name) };
}

function split(owner) {
  const accepted = owner.fields.filter((field) => field.init);
  return [accepted.filter((field) => !field.kwOnly), accepted.filter((field) => field.kwOnly)].map((fields) =>
    fields.map((field) => argumentFor(owner, field)),
  );
}

function completeCall(owner) {
  const [positional, keywords] = split(owner);
  return { owner, positional, keywords };
}

/** Now and then, a key that the call does not take. */
function strayKeys(random, owner, others = []) {
  const keys = [
    "nowhere",
    ...owner.fields.filter((field) => !field.init || field.argument !== field.name).map((field) => field.name),
    ...others,
  ];
  const key = random.pick(
    keys.filter((one) => others.includes(one) || !owner.fields.some((field) => field.init && field.argument === one)),
  );
  return random.chance(0.12) ? [{ key, value: 1 }] : [];
}

function randomCall(random, owner, features) {
  const [slots, keywordOnly] = split(owner);
  const keywords = [...random.some(keywordOnly, 0.75), ...strayKeys(random, owner, features.runtime ? slots.map(({ key }) => key) : [])];
  const positional = slots.slice(0, random.chance(0.5) ? slots.length : random.below(slots.length + 1));
  if (positional.length === slots.length && random.chance(0.15)) positional.push({ value: 1 });
  else if (features.runtime && positional.length > 0 && random.chance(0.25)) positional[random.below(positional.length)] = undefined;
  // The keyword object follows every slot.
  const skipped = keywords.length > 0 ? Math.max(0, slots.length - positional.length) : 0;
  return { owner, positional: [...positional, ...Array.from({ length: skipped })], keywords };
}

function randomNames(random, owner, probability) {
  return [...random.shuffled(random.some(split(owner).flat(), probability)), ...strayKeys(random, owner)];
}

/** Uses of an accepted class, built from the fields that the oracle reported. `peers` are the accepted classes so far. */
export function randomUses(random, owner, peers, features) {
  const instance = completeCall(owner);
  const written = random.pick([...owner.fields.map(({ name }) => name), ...(owner.extra ? [owner.extra, owner.extra] : [])]);
  return [
    { kind: "new", call: instance },
    ...Array.from({ length: 3 }, () => ({ kind: "new", call: randomCall(random, owner, features) })),
    { kind: "super", call: randomCall(random, owner, features) },
    ...[0.8, 0.5].map((probability) => ({ kind: "create", owner, keywords: randomNames(random, owner, probability) })),
    { kind: "copy", instance, keywords: randomNames(random, owner, 0.3) },
    ...(written ? [{ kind: "write", instance, name: written }] : []),
    ...[owner, random.pick(peers)].map((other) => ({ kind: "compare", instance, other: completeCall(other) })),
  ];
}
