import { oneOffWork, waitForIdle } from '../record/core/idle';
import type { Work } from '../record/core/work';
import { formatMs } from '../trace/describe';
import { isLong, listWork, withoutExpiries } from './pending-work';
import { asyncCall, checkDuration, DEFAULT_TIMEOUT, untilTimeout, type Tools } from './toolkit-call';

async function becomesIdle({ recorder, run }: Tools, deadline: number): Promise<boolean> {
  // Whose a timer is takes source maps to tell, so that is asked only of the long ones, and only once all else is idle.
  const isOwn = new Map<Work, boolean>();
  const awaited = (work: Work): boolean => !isLong(work) || isOwn.get(work) === true;
  while (await waitForIdle(recorder, run, deadline, { animations: true, awaited })) {
    const unknown = oneOffWork(run).filter((work) => isLong(work) && !isOwn.has(work));
    if (unknown.length === 0) return true;
    const own = await withoutExpiries(run, unknown);
    for (const work of unknown) isOwn.set(work, own.includes(work));
  }
  return false;
}

/**
 * Resolves when no request, one-off timer, frame or React work is pending.
 * It does not wait for intervals, loops of timers, held requests, timers on the virtual clock or a cache's expiry.
 */
export async function settled(options?: { timeout?: number }): Promise<void> {
  if (options !== undefined && typeof options !== 'object')
    throw new TypeError('settled() takes options, as in settled({ timeout: 2000 }).');
  const timeout = options?.timeout ?? DEFAULT_TIMEOUT;
  checkDuration("settled()'s timeout", timeout);
  await asyncCall(
    'settled',
    [options],
    async (tools) => {
      const { run } = tools;
      if (await untilTimeout(tools, timeout, (deadline) => becomesIdle(tools, deadline))) return;
      const react = run.acts.length
        ? 'React renders nothing until the act scope around settled() ends. Call it outside act.'
        : 'React is still rendering, or a component is suspended on a promise that has not settled.';
      const pending = await listWork(run, await withoutExpiries(run, oneOffWork(run, true)));
      throw new Error(`settled() gave up after ${formatMs(timeout)}. ${pending ? `Still pending:${pending}` : react}`);
    },
    timeout,
  );
}
