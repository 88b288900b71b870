import { requireRule } from "./checker.js";
import { examine } from "./examine.js";
import { fixesFileOf, readFixes } from "./fixes/list.js";
import { recordReplay, replay } from "./fixes/replay.js";
import { layOut } from "./layout/index.js";
import { readManifest, selectEntries } from "./manifest.js";
import { readOptions, USAGE } from "./options.js";
import { describeDifferences } from "./report/differences.js";
import { describeReplay, differsFromRecord, summariseReplays } from "./report/replays.js";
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
  const task = options.fixes ? fixesTask(options) : manifestTask(options);
  const entries = selectEntries(task.entries, options.selection);
  if (options.rule !== undefined) requireRule(options.rule, options.checker);

  const results = [];
  const failures = [];
  for (const [index, entry] of entries.entries()) {
    try {
      if (options.prepare) console.log(task.prepare(entry));
      else {
        console.error(`${index + 1}/${entries.length} ${entry.repository}`);
        results.push(await task.examine(entry));
      }
    } catch (error) {
      // One missing clone should not cost the results of the others.
      console.error(`ecosystem: ${entry.repository}: ${error.message}`);
      failures.push(entry.repository);
    }
  }

  if (results.length > 0) console.log(task.summarise(results));
  if (failures.length > 0) throw new Error(`could not run ${failures.join(", ")}`);
  return results.some(task.fails) ? 1 : 0;
}

function manifestTask(options) {
  return {
    entries: readManifest(options.manifest),
    prepare: (entry) => layOut(entry, options),
    async examine(entry) {
      const result = await examine(entry, options);
      for (const block of describeDifferences(result)) console.log(`${block}\n`);
      return result;
    },
    summarise,
    fails: ({ crashed, differences }) => crashed || differences.length > 0,
  };
}

function fixesTask(options) {
  const file = fixesFileOf(options.manifest);
  return {
    entries: readFixes(file),
    prepare: (fix) => layOut({ ...fix, commit: fix.parent }, options),
    async examine(fix) {
      const result = await replay(fix, options);
      if (options.record) recordReplay(file, result);
      console.log(`${describeReplay(result)}\n`);
      return result;
    },
    summarise: summariseReplays,
    fails: differsFromRecord,
  };
}

function summarise(results) {
  const differences = results.flatMap((result) => result.differences).length;
  const crashes = results.filter(({ crashed }) => crashed).length;
  const outcome = `Repositories: ${results.length}. Differences: ${differences}. Crashes: ${crashes}.`;
  return [ruleTable(results), repositoryTable(results), firstSightLine(results), outcome].filter(Boolean).join("\n\n");
}
