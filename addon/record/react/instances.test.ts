import { expect, test } from 'vitest';
import { namesOf } from './instances';
import { TAG, type Fiber } from './internals';

function namesFor(tag: number, source: string) {
  const type: unknown = new Function(`return ${source}`)();
  return namesOf({ tag, type, elementType: type } as Fiber);
}

test("a class that was compiled to a function loses the bundler's suffix", () => {
  expect(namesFor(TAG.class, 'function Fade2() {}')[0]).toBe('Fade');
  expect(namesFor(TAG.class, 'function Slider22() {}')[0]).toBe('Slider');
});

test('a number that the author wrote stays', () => {
  expect(namesFor(TAG.class, 'class Step2 {}')).toEqual(['Step2']);
  expect(namesFor(TAG.function, 'function Step2() {}')).toEqual(['Step2']);
});

test('a memoised component has both names, until its source says which is right', () => {
  expect(namesFor(TAG.simpleMemo, 'function Row2() {}')).toEqual(['Row', 'Row2']);
  expect(namesFor(TAG.simpleMemo, 'function StepV2() {}')).toEqual(['StepV2', 'StepV']);
});
