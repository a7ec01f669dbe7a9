// user-event may load as an ES module, whose exports cannot be wrapped. But each of its calls passes through Testing
// Library's `asyncWrapper`. There the stack gives the method's name, and the events that follow give its arguments.
import { MASK } from '../../trace/mask';
import type { EventOf } from '../../trace/events';
import { currentContext } from '../core/causes';
import { isDetached, noteIfDetached, noteIfDisabled } from '../core/found-elements';
import { undoAll } from '../core/patch';
import type { Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { runStep } from '../core/steps';

export type AsyncWrapper = (callback: () => unknown) => Promise<unknown>;

/** The events that a user-event method dispatches on the element that it was given. */
const AIMED = ['pointerdown', 'mousedown', 'focusin', 'change', 'keydown'];
const HOVERED: Record<string, string> = { hover: 'mouseover', unhover: 'mouseout' };

const pending = new WeakMap<Recording, Set<(event: Event) => void>>();

/**
 * Finds the user-event method on the stack. user-event names its methods through a getter, which stack traces ignore.
 */
function methodIn(entryPoint: AsyncWrapper): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: string } = {};
  Error.stackTraceLimit = 2;
  Error.prepareStackTrace = (_, frames) => {
    // Later versions call `asyncWrapper` through an extra function, `wrapAsync`.
    const method = frames.find(
      (frame) =>
        frame.getFileName()?.includes('user-event') &&
        frame.getFunctionName() !== 'wrapAsync' &&
        frame.getMethodName() !== 'wrapAsync',
    );
    return method && (method.getMethodName() ?? 'call');
  };
  Error.captureStackTrace(holder, entryPoint);
  const name = holder.stack;
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return name;
}

/** Adds the element and the keys to the step's label, as the dispatched events reveal them. */
function fillLabel(recorder: Recorder, run: Recording, step: EventOf<'step'>): () => void {
  const method = step.name.replace(/^.*\./, '');
  const takesKeys = method === 'type' || method === 'keyboard';
  let element = method === 'keyboard' || method === 'tab' ? '' : undefined;
  let keys = '';
  // A test that does not await the call can end before the first key.
  let isSecret = takesKeys && [...document.getElementsByTagName('input')].some((one) => run.secretFields.has(one));
  if (isSecret) step.label = `${step.name}(${MASK})`;

  const last = run.found.at(-1)?.element;
  const gone = run.found.findLast((one) => isDetached(one.element))?.element;

  function onEvent(event: Event): void {
    if (step.end !== undefined) return;
    if (event.type === 'pointerover' || event.type === 'pointerdown') noteIfDisabled(run, step, event.target);
    if (event.type === 'pointerover') return;
    if (element === undefined && (AIMED.includes(event.type) || HOVERED[method] === event.type))
      element = run.preview(event.target);
    if (takesKeys && event.type === 'keydown') {
      const { key = '' } = event as KeyboardEvent;
      isSecret = (isSecret && keys !== '') || run.secretFields.has(event.target);
      keys += [...key].length > 1 ? `{${key}}` : key;
    }
    const args = [element, isSecret ? MASK : keys && run.preview(keys)].filter(Boolean);
    step.label = `${step.name}(${args.join(', ')})`;
  }

  let listeners = pending.get(run);
  if (!listeners) {
    const all = (listeners = new Set());
    const tell = (event: Event): void => void recorder.observe('step', () => all.forEach((one) => one(event)));
    const types = [...AIMED, 'pointerover', 'mouseover', 'mouseout'];
    run.on('end', undoAll(types.map((type) => recorder.natives.listen(document, type, tell))));
    pending.set(run, all);
  }
  listeners.add(onEvent);
  return () => {
    listeners.delete(onEvent);
    // user-event types nothing into a disabled field.
    if (element === undefined && last?.isConnected) recorder.observe('step', () => noteIfDisabled(run, step, last));
    // We cannot see the call's arguments, but the events on a detached element never reach the document.
    if (element === undefined) recorder.observe('step', () => noteIfDetached(run, step, gone));
  };
}

/** Wraps the `asyncWrapper` setting so that each call from user-event is recorded as a step. */
export const watchAsyncWrapper = (recorder: Recorder, original: AsyncWrapper): AsyncWrapper =>
  function asyncWrapper(callback) {
    const method = recorder.observe('step', () => (currentContext(recorder).step ? undefined : methodIn(asyncWrapper)));
    if (!method) return original(callback);
    const name = `userEvent.${method}`;
    return runStep(
      recorder,
      () => ({ type: 'user-event', name, label: `${name}()` }),
      (own) => {
        const stop = own?.step && recorder.observe('step', (run) => fillLabel(recorder, run, own.step!));
        const result = original(callback);
        if (stop) recorder.contexts.promises?.onSettled(result, stop);
        return result;
      },
    );
  };
