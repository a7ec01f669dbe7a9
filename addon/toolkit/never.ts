import { currentContext } from '../record/core/causes';
import { foundSeveral } from '../record/core/checks';
import { isPromise } from '../record/core/is-promise';
import { POLL, untilQuiet } from '../record/core/idle';
import type { Work } from '../record/core/work';
import { describeEvent, formatMs, formatSource } from '../trace/describe';
import type { TraceEvent } from '../trace/events';
import { causeChain, eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { fireNextTimer, MAX_TIMERS } from './clock';
import { OwnWork } from './own-work';
import { listWork } from './pending-work';
import { asyncCall, checkDuration, untilTimeout, type Tools } from './toolkit-call';
import { isTestWithoutRecorder, settledWithoutRecorder } from './without-recorder';

/** Below the runners' default timeout of 5 seconds, so that our own error comes first. */
const DEFAULT_TIMEOUT = 3_000;
/** A request gets this many tasks to be answered before a fake clock moves on, which could fire its timeout. */
const TASKS_FOR_REAL_WORK = 10;
/** Enough causes to get from an update back to the request behind it. */
const MAX_CAUSES = 12;

const ANY_CHANGE = { subtree: true, childList: true, characterData: true, attributes: true };

const FAILED = 'never() failed: its callback succeeded';

/** Whether the callback finds what it looks for. It may throw or return nothing when that is not there. */
function succeeds(callback: () => unknown): boolean {
  let result: unknown;
  try {
    result = callback();
  } catch (error) {
    // A misspelled name would otherwise pass for ever.
    if ((error as Error | undefined)?.name === 'ReferenceError') throw error;
    return foundSeveral(error);
  }
  if (isPromise(result)) {
    result.catch(() => {});
    throw new TypeError('never() needs a callback that is not async. Use getBy in it, and not findBy.');
  }
  const isEmpty = (Array.isArray(result) || result instanceof NodeList) && result.length === 0;
  return result !== null && result !== false && !isEmpty;
}

const withLine = (event: TraceEvent): string =>
  describeEvent(event) + ('source' in event && event.source ? ` at ${formatSource(event.source)}` : '');

/** Names the update that a commit rendered, or else the last thing that happened, and the work behind it. */
function describeMoment(trace: Trace, lastId: number, commit: number | undefined): string {
  const updates = eventsOf(trace, 'update').filter((update) => commit !== undefined && update.commit === commit);
  const update = updates.find((one) => !one.package) ?? updates[0];
  const isWork = (event: TraceEvent): boolean =>
    event.kind === 'request' ||
    event.kind === 'task' ||
    (event.kind === 'timer' && (event.delay > 0 || !event.package));
  const work = update
    ? causeChain(trace, update, MAX_CAUSES).findLast(isWork)
    : trace.events.findLast((event) => event.id <= lastId && isWork(event) && 'end' in event);
  return `${update ? ` when ${withLine(update)}` : ''}${work ? `${update ? ',' : ''} after ${withLine(work)}` : ''}`;
}

async function watch(tools: Tools, callback: () => unknown, timeout: number): Promise<void> {
  const { recorder, run } = tools;
  const { natives, react, contexts } = recorder;
  if (run.acts.length > 0) throw new Error('never() cannot see renders from inside act. Call it outside act.');
  const step = currentContext(recorder);
  let outcome: { lastId: number; commit?: number } | { error: unknown } | undefined;
  function check(commit?: number): void {
    try {
      if (!outcome && contexts.during(step, () => succeeds(callback))) outcome = { lastId: run.events.length, commit };
    } catch (error) {
      outcome = { error };
    }
  }
  check();
  if (outcome) throw 'error' in outcome ? outcome.error : new Error(`${FAILED} at once.`);

  const own = new OwnWork(run, timeout);
  let [pending, fired, waited, seen]: [Work[], number, number, string] = [[], 0, 0, ''];
  async function activity(deadline: number): Promise<'idle' | 'busy' | 'give up'> {
    // The callback may look at a mock function, which no commit changes.
    const state = `${run.events.length} ${run.work.size}`;
    if (seen !== (seen = state)) check();
    if (outcome || recorder.run !== run) return 'give up';
    for (const find of recorder.workFinders) recorder.observe('task', find);
    pending = await own.list();
    if (pending.length === 0 && !react?.isBusy() && !react?.isSuspended(run)) return 'idle';
    if (run.now() >= deadline || fired >= MAX_TIMERS) return 'give up';
    const isAllFake = pending.every(({ event }) => event?.kind === 'timer' && event.virtual) && !react?.isBusy();
    const mayAdvance = isAllFake || waited++ >= TASKS_FOR_REAL_WORK;
    if (mayAdvance && (await fireNextTimer('never', tools))) [fired, waited] = [fired + 1, 0];
    else await natives.sleep(POLL);
    return 'busy';
  }

  const stop = run.on('commit', ({ id }) => check(id));
  const observer = new natives.MutationObserver(() => check());
  observer.observe(document.body, ANY_CHANGE);
  let isOver = false;
  try {
    await untilTimeout(tools, timeout, async (deadline) => {
      isOver = await untilQuiet(natives.nextTask, () => activity(deadline));
      return isOver || outcome !== undefined || fired >= MAX_TIMERS;
    });
    check();
  } finally {
    stop();
    observer.disconnect();
  }
  const result = outcome as { lastId: number; commit?: number } | { error: unknown } | undefined;
  if (result && 'error' in result) throw result.error;
  if (result) throw new Error(`${FAILED}${describeMoment(await run.traceSoFar!(), result.lastId, result.commit)}.`);
  if (isOver) return;
  const limit = fired >= MAX_TIMERS ? `${MAX_TIMERS} fake timers` : formatMs(timeout);
  const rest = (await listWork(run, pending)) || ' React is still rendering, or a component is suspended.';
  throw new Error(`never() gave up after ${limit}, because the test's work does not end. Still pending:${rest}`);
}

/** Without the recorder we see no commits and no fake timers, but a test has to keep working if the setup is removed. */
async function watchWithoutRecorder(callback: () => unknown, timeout: number): Promise<void> {
  let hasSucceeded = succeeds(callback);
  const observer = new MutationObserver(() => (hasSucceeded ||= succeeds(callback)));
  observer.observe(document.body, ANY_CHANGE);
  if (!hasSucceeded) await settledWithoutRecorder(2 * timeout);
  observer.disconnect();
  if (hasSucceeded || succeeds(callback)) throw new Error(`${FAILED}.`);
}

/**
 * Rejects if the callback succeeds at any commit from now until the test's work has ended. It fails by throwing, or by
 * returning `null`, `false` or an empty list. Fake timers are advanced as far as that work needs.
 */
export async function never(callback: () => unknown, options?: { timeout?: number }): Promise<void> {
  if (typeof callback !== 'function')
    throw new TypeError("never() takes a function, as in never(() => screen.getByText('Delete')).");
  if (options !== undefined && typeof options !== 'object')
    throw new TypeError('never() takes options after its callback, as in { timeout: 2000 }.');
  const timeout = options?.timeout ?? DEFAULT_TIMEOUT;
  checkDuration("never()'s timeout", timeout);
  if (isTestWithoutRecorder()) return watchWithoutRecorder(callback, timeout);
  await asyncCall(
    'never',
    [callback, options],
    (tools, [listed]) => watch(tools, listed as () => unknown, timeout),
    timeout,
  );
}
