import { expect, it } from 'vitest';
import { watchSubscriptions } from './subscriptions';

const descriptor = () => Object.getOwnPropertyDescriptor(Promise.prototype, 'constructor');

it('sees an await, and has put the property back by the time that it goes on', async () => {
  const [before, seen, promise] = [descriptor(), [], Promise.resolve()];
  watchSubscriptions({}, () => true);
  watchSubscriptions({}, (given) => seen.push(given) < 1);
  await promise;
  expect(seen[0]).toBe(promise);
  expect(descriptor()).toEqual(before);
});

it("lets code assign to a promise's constructor meanwhile, as if nothing were watching", () => {
  const assigned = () =>
    Object.getOwnPropertyDescriptor(Object.assign(Promise.resolve(), { constructor: Map }), 'constructor');
  const usual = assigned();
  watchSubscriptions({}, () => true);
  expect(assigned()).toEqual(usual);
});
