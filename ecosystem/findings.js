export const placeOf = ({ file, line, column }) => `${file}:${line}:${column}`;

export function parsePlace(place) {
  const [, file, line, column] = /^(.+):(\d+):(\d+)$/.exec(place) ?? [];
  return file && { file, line: Number(line), column: Number(column) };
}

const keyOf = (finding) => `${finding.rule} ${placeOf(finding)}`;

/** Pairs findings by rule and place, never by message. Several may share a place, and each is paired once. */
export function pairFindings(before, after) {
  const waiting = new Map(before.map((finding) => [keyOf(finding), []]));
  for (const finding of before) waiting.get(keyOf(finding)).push(finding);

  const pairs = after.map((finding) => ({ before: waiting.get(keyOf(finding))?.shift(), after: finding }));
  return {
    kept: pairs.filter((pair) => pair.before),
    added: pairs.filter((pair) => !pair.before).map((pair) => pair.after),
    gone: [...waiting.values()].flat(),
  };
}
