import { expect, test } from 'vitest';
import { nameOf } from './instances';
import { TAG, type Fiber } from './internals';

function nameFor(tag: number, source: string): string {
  const type: unknown = new Function(`return ${source}`)();
  return nameOf({ tag, type, elementType: type } as Fiber);
}

test("a class that was compiled to a function loses the bundler's suffix", () => {
  expect(nameFor(TAG.class, 'function Fade2() {}')).toBe('Fade');
  expect(nameFor(TAG.class, 'function Slider22() {}')).toBe('Slider');
});

test('a number that the author wrote stays', () => {
  expect(nameFor(TAG.class, 'class Step2 {}')).toBe('Step2');
  expect(nameFor(TAG.function, 'function Step2() {}')).toBe('Step2');
});
