import { afterEach, beforeEach, expect, it } from 'vitest';
import { watchSubscriptions } from '../../record/probes/subscriptions';
import { createPromiseContext } from './promise-context';

const [subscriber, settler] = ['play', 'app'].map((owner) => ({ owner, run: {} }));
let contexts;
let stop;

beforeEach(() => void (stop = (contexts = createPromiseContext()).start()));
afterEach(() => stop());

/** The context that code has after it has awaited a promise, which a later task resolves. */
function afterAwait(waiting, settling) {
  let resolve;
  const promise = new Promise((given) => (resolve = given));
  setTimeout(() => contexts.within(settling, resolve));
  return contexts.within(waiting, async () => (await promise, contexts.get()));
}

it('goes on in the context of whoever settled the promise', async () => {
  expect(await afterAwait(subscriber, settler)).toBe(settler);
});

it('neither lends the context of a tool nor takes it away', async () => {
  const tool = { owner: 'tool' };
  expect(await afterAwait(subscriber, tool)).toBe(subscriber);
  expect(await afterAwait(tool, settler)).toBe(tool);
});

it('takes nothing from a promise that settled long ago', async () => {
  const cached = contexts.within(settler, async () => 'value');
  await new Promise((resolve) => setTimeout(resolve));
  expect(await contexts.within(subscriber, async () => (await cached, contexts.get()))).toBe(subscriber);
});

it('does not spill into the next task', async () => {
  contexts.enter(settler);
  expect(await new Promise((resolve) => setTimeout(() => resolve(contexts.get())))).toBeUndefined();
});

it('leaves no property on a promise', () => {
  const keys = Reflect.ownKeys(contexts.within(settler, () => Promise.resolve().then()));
  stop();
  expect(keys).toEqual(Reflect.ownKeys(Promise.resolve().then()));
});

it('reports an await to the sleep probe, and leaves Promise.prototype as it is', async () => {
  const descriptor = () => Object.getOwnPropertyDescriptor(Promise.prototype, 'constructor');
  const [before, seen, promise, later] = [descriptor(), [], Promise.resolve(), Promise.resolve()];
  watchSubscriptions(contexts, (given, { stack }) => seen.push([given, stack.split('\n')[1]]) > 0);
  const during = descriptor();
  await promise;
  await later;
  expect(during).toEqual(before);
  expect(seen[0][0]).toBe(promise);
  expect(seen.some(([given]) => given === later)).toBe(false);
  expect(seen[0][1]).toContain('promise-context.test.ts');
});
