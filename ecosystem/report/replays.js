import { placeOf } from "../findings.js";

const outcomeOf = (caught) => (caught ? "caught" : "missed");

export const differsFromRecord = ({ fix, caughtBy }) => fix.caught !== caughtBy.length > 0;

export function describeReplay(result) {
  const { fix, caughtBy } = result;
  const recorded = fix.caught === undefined ? "not recorded" : `recorded as ${outcomeOf(fix.caught)}`;
  const heading = `${outcomeOf(caughtBy.length > 0)}: ${fix.repository} ${fix.commit.slice(0, 7)} [${fix.kind}]`;
  const [finding] = caughtBy;
  const detail = finding ? `${placeOf(finding)} [${finding.rule}] ${finding.message}` : `${fix.at[0]} ${fix.fault}`;
  return `${heading}${differsFromRecord(result) ? ` (${recorded})` : ""}\n  ${detail}`;
}

export function summariseReplays(results) {
  const caught = results.filter(({ caughtBy }) => caughtBy.length > 0).length;
  const atFirstSight = results.filter(({ fix, caughtBy }) => fix.caughtAtFirstSight ?? caughtBy.length > 0).length;
  const differences = results.filter(differsFromRecord).length;
  return `Fixes: ${results.length}. Caught: ${caught}, and ${atFirstSight} at first sight. Differences: ${differences}.`;
}
