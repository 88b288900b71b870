const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/**
 * Lets synchronous work finish before a signal ends the process. At any other time there is no
 * handler, so Ctrl-C acts at once, and the compiler's process exits when its input closes.
 */
export async function withoutInterruption(work: () => void): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const remember = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of SIGNALS) process.on(signal, remember);
  try {
    work();
  } finally {
    // Signals arrive when the event loop polls, which is only sure to lie between two turns.
    await nextTurn();
    await nextTurn();
    for (const signal of SIGNALS) process.off(signal, remember);
    if (received) process.kill(process.pid, received);
  }
}
