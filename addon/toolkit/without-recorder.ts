// A test that calls `settled()` must keep passing if the addon's setup file is removed.
import { ACT_FLAG, actFlag } from '../record/core/act-flag';
import { untilQuiet } from '../record/core/idle';
import { MAX_IN_A_ROW } from '../record/core/loops';
import { pendingInNode } from './node-work';

/** Looking for timers takes a step for each millisecond of delay, and no test waits for a timer longer than this. */
const LONGEST_TIMER = 30_000;

// A test may install a fake clock later.
const { setTimeout } = globalThis;
const now = performance.now.bind(performance);
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

export const isTestWithoutRecorder = (): boolean =>
  typeof document !== 'undefined' &&
  Boolean(globalThis.process?.versions?.node) &&
  !globalThis.__ACT_TIMELINE_RECORDER__;

/** Resolves when the requests and the timeouts well within `timeout` have ended, and have started no further work. */
export async function settledWithoutRecorder(timeout: number): Promise<void> {
  // We skip longer timers. One is the runner's own timeout, which is about as long as ours.
  const longest = Math.min(timeout / 2, LONGEST_TIMER);
  const deadline = now() + longest;
  const flag = actFlag();
  Reflect.set(globalThis, ACT_FLAG, false);
  let waits = 0;
  await untilQuiet(pause, async () => {
    // If Node does not tell us what is pending, we wait for as long as the longest timer would take.
    const pending = pendingInNode(Math.ceil(deadline - now())) ?? [() => now() < deadline];
    if (pending.length === 0) return 'idle';
    do await pause();
    while (pending.some((isPending) => isPending()) && now() < deadline + longest);
    return ++waits < MAX_IN_A_ROW && now() < deadline ? 'busy' : 'give up';
  });
  Reflect.set(globalThis, ACT_FLAG, flag);
}
