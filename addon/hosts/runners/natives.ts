import { performance } from 'node:perf_hooks';
import timers from 'node:timers';
import { nextMicrotask } from '../../record/core/async-context';
import { captureNatives, type Natives } from '../../record/core/natives';

const { setTimeout, clearTimeout, setImmediate } = timers;
const { nextTick } = process;
const now = performance.now.bind(performance);

const sleep = (delay?: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, delay));

/** The global timers may be fake from the start, so we use Node's own timers. */
export const nodeNatives = (): Natives => ({
  ...captureNatives(),
  setTimeout: (callback, delay) => setTimeout(callback, delay) as unknown as number,
  clearTimeout: (id) => clearTimeout(id),
  sleep,
  // Under Jest, React's scheduler uses timers too.
  nextTask: () => sleep(),
  nextTurn: (callback) => void setImmediate(callback),
  afterMicrotasks: (callback) => nextMicrotask(() => nextTick(callback)),
  afterFrames: (callback) => void setTimeout(callback, 32).unref(),
  fetch: () => Promise.reject(new Error('The addon makes no request in a test.')),
  now,
});
