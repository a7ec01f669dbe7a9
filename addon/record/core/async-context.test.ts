import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createAsyncContext, HOPS, MAX_FOLLOWED } from './async-context';

const nextTask = () => new Promise((resolve) => setImmediate(resolve));
const afterHops = async (hops, work) => {
  while (hops--) await null;
  work();
};

const program = fc.letrec((tie) => ({
  task: fc.record({
    scoped: fc.boolean(),
    hops: fc.nat(10),
    children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('task'), { maxLength: 3 })),
  }),
})).task;

test('every continuation has the value of the code that started it, and runs in the same order', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(program, { maxLength: 4 }), async (tasks) => {
      async function execute(context) {
        const seen = [];
        const start = ({ scoped, hops, children }, name, inherited) => {
          const value = scoped ? name : inherited;
          const work = () =>
            void afterHops(hops, () => {
              seen.push([name, context ? context.get() : value]);
              children.forEach((child, at) => start(child, `${name}.${at}`, value));
            });
          if (scoped && context) context.within(name, work);
          else work();
        };
        tasks.forEach((task, at) => start(task, `${at}`, undefined));
        await nextTask();
        return seen;
      }
      expect(await execute(createAsyncContext())).toEqual(await execute());
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('no value reaches the next task', async () => {
  const context = createAsyncContext();
  context.enter('entered');
  context.within('inner', () => {});
  await nextTask();
  expect(context.get()).toBeUndefined();
});

test('a value is unknown after a long chain, unless it is read on the way', async () => {
  const context = createAsyncContext();
  const seen = {};
  context.within('unread', () => afterHops(2 * HOPS, () => (seen.unread = context.get())));
  context.within('read', async () => {
    for (let hop = 0; hop < 2 * HOPS; hop++) seen.read = (await null, context.get());
  });
  await nextTask();
  expect(seen).toEqual({ unread: undefined, read: 'read' });
});

test('past the limit a continuation has the enclosing value, never that of a neighbour', async () => {
  const context = createAsyncContext();
  const seen = [];
  context.within('outer', () => {
    for (let at = 0; at <= MAX_FOLLOWED; at++) context.within(at, () => afterHops(1, () => seen.push(context.get())));
  });
  await nextTask();
  expect(seen.slice(-3)).toEqual([MAX_FOLLOWED - 2, 'outer', 'outer']);
});
