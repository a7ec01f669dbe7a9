/** `instanceof` misses Node's own promises inside Jest's sandbox. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  value instanceof Promise || Object.prototype.toString.call(value) === '[object Promise]';
