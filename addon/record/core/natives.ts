/** The platform's own functions: never recorded, faked or intercepted. */
export interface Natives {
  setTimeout(callback: () => void, delay?: number): number;
  clearTimeout(id: number | undefined): void;
  sleep(delay?: number): Promise<void>;
  /** Resolves in a task of its own, behind whatever React's scheduler has already posted. */
  nextTask(): Promise<void>;
  fetch(url: string, init?: RequestInit): Promise<Response>;
  now(): number;
}

/** Call this before any probe is installed. */
export function captureNatives(): Natives {
  const { setTimeout, clearTimeout, fetch, MessageChannel, performance } = globalThis;
  return {
    setTimeout: (callback, delay) => setTimeout(callback, delay) as unknown as number,
    clearTimeout: (id) => clearTimeout(id),
    sleep: (delay) => new Promise((resolve) => setTimeout(resolve, delay)),
    nextTask: () =>
      new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => {
          port1.close();
          resolve();
        };
        port2.postMessage(undefined);
      }),
    fetch: (url, init) => fetch(url, init),
    now: performance.now.bind(performance),
  };
}
