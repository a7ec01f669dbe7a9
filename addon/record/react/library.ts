import { callersOf, originOf } from '../core/callers';
import { schedulerContext } from '../core/context';
import { unrecordedTimer, type Library, type TimerCall } from '../core/library';
import { isSchedulerTask } from './scheduler';
import type { ReactState } from './state';

/**
 * The functions from which React calls a component, an effect or a handler. Frames below them only show why React ran.
 */
const CALLS_APPLICATION =
  /react[_-]stack[_-]bottom[_-]frame|^(?:renderWithHooks|commitHookEffectList|safelyCallDestroy|executeDispatch|callCallback|commitLayoutEffectOnFiber)/;

/** React sets these keys on a root's container, or on an element with non-bubbling events, before adding listeners. */
const LISTENS_HERE = /^(?:_reactListening|__reactEvents\$)/;

/** Recognises React's own timers, events and stack frames. */
export function reactLibrary({ rendererScripts }: ReactState): Library {
  // Renderers come in many packages, and frameworks ship their own copies.
  const mayBeReact = (url: string): boolean => rendererScripts.has(url) || originOf(url) === 'library';
  const isFromReact = ({ top }: TimerCall): boolean => mayBeReact(callersOf(top())[0]?.url ?? '');
  return {
    timer(call) {
      const { callback, context } = call;
      // React's scheduler falls back on timers where there are no message channels, as under Jest.
      if (isSchedulerTask(callback) && isFromReact(call))
        return { role: 'render', fire: () => schedulerContext(context) };
      // React uses a timer to throttle the commits that reveal suspended content.
      const isCommit = /^bound (?:commit|complete)Root/.test(callback.name) && isFromReact(call);
      return isCommit ? unrecordedTimer(context, 'tool') : undefined;
    },
    // React 18 calls handlers and components by dispatching an event on its own fake element.
    isOwnEvent: ({ type }, target) =>
      (type.startsWith('react-') && (target as Element).localName === 'react') || undefined,
    isOwnListener: (listener, target) =>
      (typeof listener === 'function' &&
        /^bound dispatch(?:Discrete|Continuous)?Event$/.test(listener.name) &&
        Object.keys(target).some((key) => LISTENS_HERE.test(key))) ||
      undefined,
    callsApplication: ({ name, url }) => (CALLS_APPLICATION.test(name) && mayBeReact(url)) || undefined,
  };
}
