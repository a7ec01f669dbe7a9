// Each test passes without the addon too, and looks for a trace of it.
import { act, fireEvent, render, screen } from '@testing-library/react';
import fs from 'node:fs';
import { promisify } from 'node:util';
import { Dish, Later, mocks } from './parts';

afterEach(() => void mocks.useRealTimers());

describe('spies that outlast a test', () => {
  const spies = {};
  beforeAll(() => {
    for (const [owner, name] of [
      [globalThis, 'setTimeout'],
      [globalThis, 'clearTimeout'],
      [console, 'log'],
      [console, 'warn'],
      [window, 'addEventListener'],
      [window, 'removeEventListener'],
      [Math, 'random'],
      [fs, 'writeFileSync'],
      [fs, 'mkdirSync'],
    ])
      spies[name] = mocks.spyOn(owner, name);
  });
  afterAll(() => Object.values(spies).forEach((spy) => spy.mockRestore()));

  test('see a finding', () => {
    render(<Dish load={() => Promise.resolve('Soup')} />);
  });

  test('and write down their counts, and those of the keys of a promise', async () => {
    const counts = Object.entries(spies).map(([name, spy]) => [name, spy.mock.calls.length]);
    const promise = mocks.fn().mockResolvedValue(1)();
    await promise;
    fs.writeFileSync('spies.json', JSON.stringify([counts, Reflect.ownKeys(promise).length]));
  });
});

test('a mocked fetch stays the mock', async () => {
  const original = globalThis.fetch;
  const mock = (globalThis.fetch = mocks.fn(async () => 'Soup'));
  render(<Dish load={() => fetch('/dish')} />);
  await screen.findByText('Soup');
  expect(globalThis.fetch).toBe(mock);
  expect(mock.mock.calls).toEqual([['/dish']]);
  globalThis.fetch = original;
});

test('fake timers count what they did', () => {
  mocks.useFakeTimers();
  render(<Later ms={50} />);
  expect(mocks.getTimerCount()).toBe(1);
  act(() => void mocks.runAllTimers());
  expect(screen.getByText('Late')).toBeTruthy();
});

test('a wait ends after as many microtasks', async () => {
  render(<button />);
  const order = [];
  const found = screen.findByRole('button');
  void found.then(() => order.push('first'));
  await found;
  order.push('second');
  fireEvent.click(screen.getByRole('button'));
  expect(order).toEqual(['first', 'second']);
});

test('setTimeout can be promisified where it could', async () => {
  const isNodes = typeof setTimeout(() => {}) === 'object';
  expect(typeof setTimeout[promisify.custom]).toBe(isNodes ? 'function' : 'undefined');
});

test('an inline snapshot finds its place', () => {
  expect(1).toMatchInlineSnapshot(`1`);
});

describe('globals that a test has removed', () => {
  const { MutationObserver, URL } = globalThis;
  afterAll(() => void Object.assign(globalThis, { MutationObserver, URL }));
  test('stay removed', () => void Object.assign(globalThis, { MutationObserver: undefined, URL: undefined }));
  test('in the next', () => expect(render(<p>Text</p>).container.textContent).toBe('Text'));
});
