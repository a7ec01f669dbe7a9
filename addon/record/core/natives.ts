import { HOPS, nextMicrotask } from './async-context';

/** The platform's own functions: never recorded, faked or intercepted. */
export interface Natives {
  setTimeout(callback: () => void, delay?: number): number;
  clearTimeout(id: number | undefined): void;
  sleep(delay?: number): Promise<void>;
  /** Resolves in a new task, after any task that React's scheduler has already posted. */
  nextTask(): Promise<void>;
  /** Calls back in a new task, as soon as the platform can. */
  nextTurn(callback: () => void): void;
  /** Calls back in the current task, after its microtasks have run. */
  afterMicrotasks(callback: () => void): void;
  /** Calls back after the browser has drawn two more frames, or after a timeout if it draws none. */
  afterFrames(callback: () => void): void;
  fetch(url: string, init?: RequestInit): Promise<Response>;
  now(): number;
  /** Adds a capturing listener without a call that a spy would count. Returns a function that removes it. */
  listen(target: EventTarget, type: string, listener: (event: Event) => void): () => void;
  MutationObserver: typeof MutationObserver;
}

/** A hidden page draws no frames, so we stop waiting after this many milliseconds. */
const LONGEST_FRAMES = 300;

/** Call this before any probe is installed. */
export function captureNatives(): Natives {
  const { setTimeout, clearTimeout, fetch, MessageChannel, performance, requestAnimationFrame } = globalThis;
  const postMessage = globalThis.MessagePort?.prototype.postMessage;
  const { addEventListener, removeEventListener } = EventTarget.prototype;
  function nextTurn(callback: () => void): void {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      callback();
    };
    postMessage.call(port2, undefined);
  }
  return {
    setTimeout: (callback, delay) => setTimeout(callback, delay) as unknown as number,
    clearTimeout: (id) => clearTimeout(id),
    sleep: (delay) => new Promise((resolve) => setTimeout(resolve, delay)),
    nextTask: () => new Promise(nextTurn),
    nextTurn,
    afterMicrotasks(callback) {
      // A browser does not report when its microtask queue is empty.
      const hop = (left: number): void => (left > 0 ? nextMicrotask(() => hop(left - 1)) : callback());
      hop(HOPS);
    },
    afterFrames(callback) {
      const timer = setTimeout(callback, LONGEST_FRAMES);
      requestAnimationFrame?.(() => requestAnimationFrame(() => (clearTimeout(timer), setTimeout(callback))));
    },
    fetch: (url, init) => fetch(url, init),
    now: performance.now.bind(performance),
    listen(target, type, listener) {
      addEventListener.call(target, type, listener, { capture: true, passive: true });
      return () => removeEventListener.call(target, type, listener, true);
    },
    MutationObserver: globalThis.MutationObserver,
  };
}
