// @vitest-environment jsdom
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { followPromise } from './follow-promise';

const SUBSCRIBERS = {
  then: (promise, note) => promise.then(note),
  await: async (promise, note) => note(await promise),
  race: (promise, note) => Promise.race([promise, new Promise(() => {})]).then(note),
  returned: (promise, note) => (async () => promise)().then(note),
};

test('followed promises call back in the order that they would have, each in its own context', async () => {
  const { recorder, sleep } = recording();
  const plan = fc.array(fc.record({ how: fc.constantFrom(...Object.keys(SUBSCRIBERS)), when: fc.nat(2) }), {
    maxLength: 5,
  });
  async function play(steps, follow) {
    const [order, contexts, later] = [[], [], []];
    steps.forEach(({ how, when }, nth) => {
      const promise = new Promise((resolve) =>
        [() => resolve(nth), () => queueMicrotask(() => resolve(nth)), () => later.push(() => resolve(nth))][when](),
      );
      SUBSCRIBERS[how](
        follow ? followPromise(recorder, promise, { owner: 'app', starter: { id: nth } }) : promise,
        (value) => {
          order.push(value);
          if (when === 2) contexts.push([value, recorder.contexts.get()?.starter?.id]);
        },
      );
    });
    await sleep();
    later.forEach((resolve) => resolve());
    await sleep();
    return { order, contexts };
  }
  await fc.assert(
    fc.asyncProperty(plan, async (steps) => {
      const { order, contexts } = await play(steps, true);
      expect(order).toEqual((await play(steps, false)).order);
      for (const [value, context] of contexts) expect(context).toBe(value);
    }),
    { seed: 1, numRuns: 100 },
  );
});
