import type { Callback, Gate } from './delays';
import type { Recorder } from './recorder';

/**
 * The gate for a task of React's scheduler. A task that one test leaves behind also does the next test's first work, so
 * it is put to the schedule of whichever run it falls due in.
 */
export function renderGate(recorder: Recorder, callback: Omit<Callback, 'role'> = {}): Gate {
  const ask = (): Gate | undefined =>
    recorder.observe('schedule', ({ delays }) => delays.gate?.({ ...callback, role: 'render' }));
  let gate = ask();
  let key = gate && recorder.run!.key;
  return {
    opens() {
      if (key !== recorder.run?.key) {
        gate?.drop();
        gate = ask();
        key = recorder.run?.key;
      }
      return gate?.opens() ?? true;
    },
    drop: () => gate?.drop(),
  };
}
