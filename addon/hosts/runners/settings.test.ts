import { expect, it } from 'vitest';
import { settingsOf } from './settings';

it('lets a later call win, and merges the rules of both', () => {
  const settings = settingsOf([
    { test: 'error', rules: { 'fixed-sleep': 'off', 'slow-wait': 'off' } },
    { test: undefined, rules: { 'slow-wait': 'error' } },
  ]);
  expect(settings).toMatchObject({ test: 'error', rules: { 'fixed-sleep': 'off', 'slow-wait': 'error' } });
});

it.each([
  [[], 0],
  [[{ settle: 300 }], 300],
  [[{ settle: 'long' }], 0],
])('waits after a test only when validly asked to: %j', (calls, settle) => {
  expect(settingsOf(calls).settle).toBe(settle);
});

it('names configure() in a mistake, and not the parameters of a story', () => {
  expect(settingsOf(['error', { test: 'loud' }]).mistakes).toEqual([
    expect.stringMatching(/^configure\(\)'s argument /),
    expect.stringMatching(/^configure\(\)'s test /),
  ]);
});
