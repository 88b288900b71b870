import { requireRule } from "./checker.js";
import { examine } from "./examine.js";
import { layOut } from "./layout/index.js";
import { readManifest, selectEntries } from "./manifest.js";
import { readOptions, USAGE } from "./options.js";
import { describeDifferences } from "./report/differences.js";
import { firstSightLine, repositoryTable, ruleTable } from "./report/tables.js";

// The default handlers skip "exit" listeners, which stop the checker.
process.on("SIGINT", () => process.exit(130));
process.on("SIGTERM", () => process.exit(143));

try {
  const options = readOptions(process.argv.slice(2));
  if (options.help) console.log(USAGE);
  else process.exitCode = await run(options);
} catch (error) {
  console.error(`ecosystem: ${error.message}`);
  process.exitCode = 2;
}

async function run(options) {
  const entries = selectEntries(readManifest(options.manifest), options.selection);
  if (options.rule !== undefined) requireRule(options.rule, options.checker);

  const results = [];
  const failures = [];
  for (const [index, entry] of entries.entries()) {
    try {
      if (options.prepare) console.log(layOut(entry, options));
      else results.push(await examineAloud(entry, `${index + 1}/${entries.length}`, options));
    } catch (error) {
      // One missing clone should not cost the results of the others.
      console.error(`ecosystem: ${entry.repository}: ${error.message}`);
      failures.push(entry.repository);
    }
  }

  if (results.length > 0) console.log(summarise(results));
  if (failures.length > 0) throw new Error(`could not run ${failures.join(", ")}`);
  return results.some(({ crashed, differences }) => crashed || differences.length > 0) ? 1 : 0;
}

async function examineAloud(entry, progress, options) {
  console.error(`${progress} ${entry.repository}`);
  const result = await examine(entry, options);
  for (const block of describeDifferences(result)) console.log(`${block}\n`);
  return result;
}

function summarise(results) {
  const differences = results.flatMap((result) => result.differences).length;
  const crashes = results.filter(({ crashed }) => crashed).length;
  const outcome = `Repositories: ${results.length}. Differences: ${differences}. Crashes: ${crashes}.`;
  return [ruleTable(results), repositoryTable(results), firstSightLine(results), outcome].filter(Boolean).join("\n\n");
}
