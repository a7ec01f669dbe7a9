import { patchMethod, patchValue, undoAll } from '../core/patch';
import type { Probe } from '../core/recorder';

const ENDINGS = /^(?:load|error|finish|cancel|(?:transition|animation)(?:end|cancel))$/;
const BUBBLING = /^(?:transition|animation)/;

/** Tracks which images and animations have listeners. Without a listener, they need not keep the settle window open. */
export const listenerProbe: Probe = {
  name: 'listener',
  install(recorder) {
    const heard = new WeakMap<EventTarget, Set<string>>();

    const listensOn = (target: EventTarget, types: readonly string[]): boolean =>
      types.some((type) => heard.get(target)?.has(type) || Reflect.get(target, `on${type}`)) ||
      (recorder.react?.handles(target, types) ?? false);

    function isListenedTo(target: EventTarget, types: readonly string[]): boolean {
      if (!BUBBLING.test(types[0]!)) return listensOn(target, types);
      for (let node: Node | null = target as Node; node; node = node.parentNode ?? (node as ShadowRoot).host) {
        if (listensOn(node, types)) return true;
      }
      return listensOn(window, types);
    }

    return undoAll([
      patchValue(recorder, 'isListenedTo', isListenedTo),
      patchMethod(EventTarget.prototype, 'addEventListener', (add) => {
        return function (...args) {
          add.apply(this, args);
          const [type, listener] = args;
          if (typeof type !== 'string' || !ENDINGS.test(type) || !recorder.run) return;
          const isTooling = recorder.contexts.get()?.owner === 'tool' && !recorder.react?.fiberAtWork();
          if (isTooling || recorder.askLibraries((library) => library.isOwnListener?.(listener, this ?? window)))
            return;
          heard.set(this ?? window, (heard.get(this ?? window) ?? new Set<string>()).add(type));
        };
      }),
    ]);
  },
};
