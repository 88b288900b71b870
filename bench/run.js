import { installComparisonTools } from "./install.js";
import { run as compareLayouts } from "./monorepo.js";
import { readOptions, USAGE } from "./options.js";

// The default handlers skip "exit" listeners, which remove the temporary copies.
process.on("SIGINT", () => process.exit(130));
process.on("SIGTERM", () => process.exit(143));
// Each measured project adds one such listener.
process.setMaxListeners(0);

try {
  const options = readOptions(process.argv.slice(2));
  if (options.help) {
    console.log(USAGE);
  } else if (options.monorepo) {
    await compareLayouts(options);
  } else {
    installComparisonTools();
    // Imported late, because both modes need packages that may only just have been installed.
    const { run } = await import(options.scaling ? "./scaling.js" : "./comparison.js");
    await run(options);
  }
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 2;
}
