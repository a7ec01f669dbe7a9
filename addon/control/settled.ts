import { formatMs } from '../trace/describe';
import { listWork } from './pending-work';
import { asyncCall, checkDuration, DEFAULT_TIMEOUT, untilTimeout } from './toolkit-call';

/**
 * Resolves when no request, one-off timer, frame or React work is pending.
 * It does not wait for intervals, loops of timers, held requests or timers on the virtual clock.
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
      const { recorder, run } = tools;
      if (await untilTimeout(tools, timeout, (deadline) => recorder.comeToRest(run, deadline, { animations: true })))
        return;
      const react = run.acts.length
        ? 'React renders nothing until the act scope around settled() ends. Call it outside act.'
        : 'React is still rendering, or a component is suspended on a promise that has not settled.';
      const pending = await listWork(run, recorder.oneOffWork(run, true));
      throw new Error(`settled() gave up after ${formatMs(timeout)}. ${pending ? `Still pending:${pending}` : react}`);
    },
    timeout,
  );
}
