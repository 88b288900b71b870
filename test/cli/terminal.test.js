import { expect, onTestFinished, test, vi } from "vitest";
import { Progress } from "../../src/cli/progress.ts";
import { wantsColour } from "../../src/cli/streams.ts";

test.each([
  [true, {}, true],
  [false, {}, false],
  [true, { NO_COLOR: "1" }, false],
  [true, { NO_COLOR: "" }, true],
  [true, { TERM: "dumb" }, false],
  [false, { FORCE_COLOR: "1" }, true],
  [true, { FORCE_COLOR: "0" }, false],
])("on a terminal: %s, with %j, colour is %s", (isTerminal, env, expected) => {
  expect(wantsColour(isTerminal, env)).toBe(expected);
});

test("progress shows only on a terminal, only in a long run, and is erased", () => {
  vi.stubEnv("TERM", "xterm");
  onTestFinished(() => vi.unstubAllEnvs());
  const drawn = (isTTY, clockReadings) => {
    const written = [];
    let clock = 0;
    const progress = new Progress({ isTTY, write: (text) => written.push(text) }, () => clock);
    for (const [done, reading] of clockReadings.entries()) {
      clock = reading;
      progress.update(done, 9);
    }
    progress.clear();
    return written;
  };
  expect(drawn(true, [10, 1500, 1510])).toEqual(["\r\u001b[KChecking 1 of 9 files", "\r\u001b[K"]);
  expect(drawn(true, [10, 20])).toEqual([]);
  expect(drawn(false, [1500])).toEqual([]);
});
