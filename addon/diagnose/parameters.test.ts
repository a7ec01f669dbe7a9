import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readParameters } from './parameters';

test.each([undefined, null, {}, { test: null, rules: null, expect: null, ignore: null, settle: null }])(
  '%j gives the defaults',
  (written) => {
    expect(readParameters(written)).toEqual({
      test: 'todo',
      rules: {},
      ignore: [],
      settle: 500,
      source: false,
      disable: false,
      mistakes: [],
    });
  },
);

test('valid parameters pass through', () => {
  const written = {
    test: 'error',
    rules: { 'slow-wait': 'off' },
    expect: [],
    ignore: ['A', /b/],
    settle: 0,
    disable: true,
    source: true,
    schedule: 'v1',
  };
  expect(readParameters(written)).toEqual({ ...written, mistakes: [] });
});

test.each([
  [{ tset: 'error' }, "unknown key, 'tset'. Did you mean 'test'?"],
  [{ disabled: true }, "Did you mean 'disable'?"],
  [{ 'slow-wait': 'off' }, "Put it under 'rules'."],
  [{ test: 'eror' }, "test must be 'off', 'todo' or 'error', not 'eror'. Did you mean 'error'?"],
  [{ rules: { lateUpdate: 'off' } }, "unknown rule, 'lateUpdate'. Did you mean 'late-update'?"],
  [{ rules: { 'late-update': 'warning' } }, "Did you mean 'warn'?"],
  [{ rules: { 'late-update': false } }, 'not false'],
  [{ rules: ['late-update'] }, 'rules must be an object'],
  [{ expect: ['missing-wait'] }, "Did you mean 'missing-await'?"],
  [{ expect: 'late-update' }, 'expect must be a list'],
  [{ expect: ['slow-wait'], rules: { 'slow-wait': 'off' } }, "which 'rules' turns off"],
  [{ ignore: [''] }, 'ignore must be a list of'],
  [{ settle: '500' }, 'settle must be a number'],
  [{ settle: Infinity }, 'not Infinity'],
  [{ settle: -1 }, 'not -1'],
  [false, 'write { disable: true }'],
])('%j is named', (written, mistake) => {
  expect(readParameters(written).mistakes).toEqual([expect.stringContaining(mistake)]);
});

test('a mistake costs only its own value', () => {
  const { test, rules } = readParameters({ test: 'error', rules: { nope: 'off', 'slow-wait': 'error' } });
  expect({ test, rules }).toEqual({ test: 'error', rules: { 'slow-wait': 'error' } });
});

test('whatever is written, the settings are themselves valid', () => {
  const keys = fc.constantFrom('test', 'rules', 'expect', 'ignore', 'settle', 'disable', 'schedule');
  const written = fc.oneof(
    fc.anything(),
    fc.dictionary(keys, fc.anything({ withBigInt: true, withNullPrototype: true })),
  );
  fc.assert(
    fc.property(written, (value) => {
      const settings = { ...readParameters(value), mistakes: [] };
      expect(
        readParameters(Object.fromEntries(Object.entries(settings).filter(([key]) => key !== 'mistakes'))),
      ).toEqual(settings);
    }),
    { seed: 1, numRuns: 300 },
  );
});
