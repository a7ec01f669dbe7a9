// React renders, and runs passive effects, in tasks that its scheduler posts with `setImmediate`, a message channel or a
// timer. This lets a schedule keep back the first two. The timer probe does it for the third.
import { UNKNOWN } from '../core/context';
import type { Gate } from '../core/delays';
import { patchConstructor, patchMethod, undoAll, type Undo } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import { renderGate } from '../core/render-gate';

type Task = (...args: unknown[]) => unknown;

export const isSchedulerTask = (callback: unknown): callback is Task =>
  typeof callback === 'function' && callback.name === 'performWorkUntilDeadline';

/** A polyfill that uses a timer can come before our own task by chance, but not every time. */
const MAX_CHECKS = 10;

/** A polyfill may call back before the current task ends, as `process.nextTick` does. No machine can delay that. */
const gateImmediates = (recorder: Recorder): Undo =>
  patchMethod(globalThis as { setImmediate?: Task }, 'setImmediate', (setImmediate) => {
    let [isTask, checks] = [false, 0];
    return new Proxy(setImmediate, {
      apply(target, receiver, args: unknown[]) {
        const [task] = args;
        if (!isSchedulerTask(task)) return Reflect.apply(target, receiver, args);
        const gate = renderGate(recorder);
        let hasRun = false;
        if (!isTask && checks++ < MAX_CHECKS) recorder.natives.nextTurn(() => (isTask ||= !hasRun));
        const attempt = (): unknown => {
          hasRun = true;
          if (!isTask) gate.drop();
          return !isTask || gate.opens() ? task() : target.call(receiver, attempt);
        };
        return target.call(receiver, attempt);
      },
    });
  });

/** The scheduler has at most one message under way. */
function gateMessages(recorder: Recorder, sender: MessagePort, task: Task): (event: Event) => void {
  let gate: Gate | undefined;
  sender.postMessage = function postMessage(...args: unknown[]): void {
    gate = renderGate(recorder);
    Reflect.apply((Object.getPrototypeOf(sender) as MessagePort).postMessage, sender, args);
  };
  function attempt(event: Event): void {
    if (!gate!.opens()) return void recorder.natives.setTimeout(() => attempt(event));
    recorder.contexts.within(recorder.eventContexts.get(event) ?? UNKNOWN, task);
  }
  return (event) => void (gate!.opens() ? task() : recorder.natives.setTimeout(() => attempt(event)));
}

const gateChannels = (recorder: Recorder): Undo =>
  patchConstructor<MessageChannel>('MessageChannel', (args, build) => {
    const channel = build(args);
    const { port1, port2 } = channel;
    // Only the first handler is looked at, so that the ports of any other code are soon as the platform made them.
    Reflect.defineProperty(port1, 'onmessage', {
      configurable: true,
      get: () => null,
      set(handler: MessagePort['onmessage']) {
        Reflect.deleteProperty(port1, 'onmessage');
        port1.onmessage = isSchedulerTask(handler) ? gateMessages(recorder, port2, handler) : handler;
      },
    });
    return channel;
  });

/** Install this before React loads, because its scheduler chooses how to post tasks only then. */
export const schedulerProbe: Probe = {
  name: 'scheduler',
  install: (recorder) =>
    undoAll([gateImmediates(recorder), ...('setImmediate' in globalThis ? [] : [gateChannels(recorder)])]),
};
