import { hasTimedOut, oneOffWork, waitForIdle } from '../record/core/idle';
import type { Work } from '../record/core/work';
import { formatMs } from '../trace/describe';
import { isLong, listWork, OPEN_ENDED_SHARE, withoutExpiries } from './pending-work';
import { asyncCall, checkDuration, DEFAULT_TIMEOUT, untilTimeout, type Tools } from './toolkit-call';
import { isTestWithoutRecorder, settledWithoutRecorder } from './without-recorder';

/** The longest delay that a timer can have, which MSW uses for `delay('infinite')`. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Returns a test for whether a piece of work is still worth waiting for. */
function worthWaiting({ run }: Tools, timeout: number): (work: Work) => boolean {
  const began = run.now();
  const allowed = timeout * OPEN_ENDED_SHARE;
  return (work) =>
    !(work.event?.kind === 'request' && (work.due ?? 0) >= LONGEST_DELAY) &&
    !hasTimedOut(work, run.now(), Math.min(began, work.openEnded?.since ?? began), allowed) &&
    !(work.mayHang && Math.max(run.now(), work.due ?? 0) >= began + allowed);
}

async function becomesIdle(
  { recorder, run }: Tools,
  deadline: number,
  isWorth: (work: Work) => boolean,
): Promise<boolean> {
  // Finding a timer's owner needs source maps, so we check only long timers, and only once everything else is idle.
  const isOwn = new Map<Work, boolean>();
  const awaited = (work: Work): boolean => isWorth(work) && (!isLong(work) || isOwn.get(work) === true);
  while (await waitForIdle(recorder, run, deadline, { awaited })) {
    const unknown = oneOffWork(run).filter((work) => isLong(work) && !isOwn.has(work));
    if (unknown.length === 0) return true;
    const own = await withoutExpiries(run, unknown);
    for (const work of unknown) isOwn.set(work, own.includes(work));
  }
  return false;
}

/**
 * Resolves when no request, one-off timer, animation or other browser or React work is pending. It does not wait for
 * intervals, loops of timers, held requests, MSW's infinite delay, timers on the virtual clock or a cache's expiry.
 */
export async function settled(options?: { timeout?: number }): Promise<void> {
  if (options !== undefined && typeof options !== 'object')
    throw new TypeError('settled() takes options, as in settled({ timeout: 2000 }).');
  const timeout = options?.timeout ?? DEFAULT_TIMEOUT;
  checkDuration("settled()'s timeout", timeout);
  if (isTestWithoutRecorder()) return settledWithoutRecorder(timeout);
  await asyncCall(
    'settled',
    [options],
    async (tools) => {
      const { run } = tools;
      const isWorth = worthWaiting(tools, timeout);
      if (await untilTimeout(tools, timeout, (deadline) => becomesIdle(tools, deadline, isWorth))) return;
      const react = run.acts.length
        ? 'React renders nothing until the act scope around settled() ends. Call it outside act.'
        : 'React is still rendering, or a component is suspended on a promise that has not settled.';
      const pending = await listWork(run, await withoutExpiries(run, oneOffWork(run).filter(isWorth)));
      throw new Error(`settled() gave up after ${formatMs(timeout)}. ${pending ? `Still pending:${pending}` : react}`);
    },
    timeout,
  );
}
