import { expect, test } from 'vitest';
import { patchConstructor, patchMethod, undoAll, watchProperty } from './patch';

test('a method keeps its name, and an inherited one is inherited again after the undo', () => {
  const child = Object.create({ greet: () => 'hello' });
  const undo = undoAll(['!', '?'].map((sign) => patchMethod(child, 'greet', (greet) => () => greet() + sign)));
  expect([child.greet(), child.greet.name]).toEqual(['hello!?', 'greet']);
  undo();
  expect(Object.keys(child)).toEqual([]);
});

test("the undo leaves someone else's later patch in place", () => {
  const target = { run: () => 1 };
  const undo = patchMethod(target, 'run', () => () => 2);
  target.run = () => 3;
  undo();
  expect(target.run()).toBe(3);
});

test('a class can still be extended, and is itself again after the undo', () => {
  const Original = URLSearchParams;
  const undo = patchConstructor('URLSearchParams', (_, build) => build(['a=1']));
  class Own extends URLSearchParams {}
  const made = new Own();
  undo();
  expect([made instanceof Own, String(made)]).toEqual([true, 'a=1']);
  expect([URLSearchParams, made.constructor, Original.prototype.constructor]).toEqual([Original, Own, Original]);
});

test('a watched property reports its writes, and keeps the last one', () => {
  const target = { value: 1 };
  const writes = [];
  const undo = watchProperty(target, 'value', (...write) => writes.push(write));
  target.value = 2;
  undo();
  expect(Object.getOwnPropertyDescriptor(target, 'value')).toMatchObject({ value: 2, writable: true });
  target.value = 3;
  expect(writes).toEqual([[2, 1]]);
});
