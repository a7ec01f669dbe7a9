// A test to which `act-timeline fix` added `settled()` must keep passing if the addon's setup file is removed. There is
// no recorder then, so the toolkit tracks timeouts and requests itself, from the moment it is imported.
import { ACT_FLAG, actFlag } from '../record/core/act-flag';
import { QUIET_TASKS } from '../record/core/idle';
import { patchValue } from '../record/core/patch';

type Callable = (...args: unknown[]) => unknown;

/** If work starts more work this many times in a row, we treat it as a loop. */
const MAX_ROUNDS = 12;

function watch(name: string, apply: (call: (...args: unknown[]) => unknown, args: unknown[]) => unknown): void {
  const original: unknown = Reflect.get(globalThis, name);
  if (typeof original !== 'function' || '_isMockFunction' in original || 'clock' in original) return;
  const handler: ProxyHandler<Callable> = {
    apply: (target, self, args) => apply((...given) => Reflect.apply(target, self, given), args),
  };
  patchValue(globalThis, name, new Proxy(original as Callable, handler));
}

class UnrecordedWork {
  /** The time when each piece of work is due, keyed by a timer's id or by a token for a request. */
  private readonly pending = new Map<unknown, number>();
  private readonly setTimeout = globalThis.setTimeout.bind(globalThis);
  private readonly now = performance.now.bind(performance);

  constructor() {
    const { pending, now } = this;
    watch('setTimeout', (call, [callback, delay, ...rest]) => {
      if (typeof callback !== 'function') return call(callback, delay, ...rest);
      const id: unknown = call((...args: unknown[]) => (pending.delete(id), callback(...args)), delay, ...rest);
      pending.set(id, now() + (Number(delay) || 0));
      return id;
    });
    watch('clearTimeout', (call, [id]) => (pending.delete(id), call(id)));
    watch('fetch', (call, args) => {
      const key = {};
      pending.set(key, 0);
      return Promise.resolve(call(...args)).finally(() => pending.delete(key));
    });
  }

  /** Resolves when the work that is due well within the timeout has ended, and has started no further work. */
  async settled(timeout: number): Promise<void> {
    const { pending, now, setTimeout } = this;
    const deadline = now() + timeout;
    const flag = actFlag();
    Reflect.set(globalThis, ACT_FLAG, false);
    for (let rounds = 0, quiet = 0; quiet < QUIET_TASKS && rounds < MAX_ROUNDS;) {
      // Skip late timers. One may be the runner's own timeout, which is due at about the same time as ours.
      const due = [...pending].filter(([, at]) => at < deadline - timeout / 2).map(([key]) => key);
      [rounds, quiet] = due.length > 0 ? [rounds + 1, 0] : [rounds, quiet + 1];
      do await new Promise((resolve) => setTimeout(resolve));
      while (due.some((key) => pending.has(key)) && now() < deadline);
    }
    Reflect.set(globalThis, ACT_FLAG, flag);
  }
}

const isTestWithoutRecorder =
  typeof document !== 'undefined' && globalThis.process?.versions?.node && !globalThis.__ACT_TIMELINE_RECORDER__;

/** Present only in Node, where there is a document and no recorder. */
export const unrecordedWork = isTestWithoutRecorder ? new UnrecordedWork() : undefined;
