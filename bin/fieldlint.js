#!/usr/bin/env node
const { main } = await import("../dist/cli.js").catch((error) => {
  const advice = error.code === "ERR_MODULE_NOT_FOUND" ? " In a clone, run 'npm ci' to install and build it." : "";
  console.error(`fieldlint: Cannot start: ${error.message}.${advice}`);
  process.exit(2);
});

await main(process.argv.slice(2));
