import { carrierOf } from '../core/context';
import { unrecordedTimer, type Library } from '../core/library';

/** Where React calls into a component, an effect or a handler. What lies below only made React work. */
const CALLS_APPLICATION =
  /react[_-]stack[_-]bottom[_-]frame|^(?:renderWithHooks|commitHookEffectList|safelyCallDestroy|executeDispatch|callCallback|commitLayoutEffectOnFiber)/;

/** React's own timers, events and frames. */
export const reactLibrary: Library = {
  timer({ callback, context }) {
    // Its scheduler falls back on timers where there are no message channels, as under Jest.
    if (callback.name === 'performWorkUntilDeadline') return { fire: () => carrierOf(context) };
    // It spaces out the commits that reveal suspended content.
    return /^bound (?:commit|complete)Root/.test(callback.name) ? unrecordedTimer(context, 'tool') : undefined;
  },
  // React 18 calls handlers and components from an event of its own.
  isOwnEvent: ({ type }) => type.startsWith('react-') || undefined,
  isOwnListener: (listener) =>
    (typeof listener === 'function' && /^bound dispatch(?:Discrete|Continuous)?Event$/.test(listener.name)) ||
    undefined,
  callsApplication: (name) => CALLS_APPLICATION.test(name) || undefined,
};
