export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs a command that Ctrl-C, or a terminal that closes, asks to stop. Resolves to its exit code. */
export async function interruptible(name: string, work: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const interrupt = new AbortController();
  const stop = (): void => interrupt.abort(new Error(`the ${name} was interrupted`));
  // Not `once`: a terminal and npm each send the signal, and the second would end the process before it has saved.
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await work(interrupt.signal);
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
