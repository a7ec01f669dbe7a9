import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatFinding } from './format';

const finding = { rule: 'fixed-sleep', severity: 'warn' as const, message: 'It slept.', events: [] };

test('the count and a warning follow the message', () => {
  expect(formatFinding({ ...finding, count: 1200, fix: 'wait' })).toBe(
    'fixed-sleep  It slept. (1,200 times, warning)\n  fix    wait',
  );
});

test('no text can start a line or steer the terminal', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', '\n', '\r', '\x1b', '\x9b', '\x07', '\u202e', '\u2028', '::error::'),
  });
  fc.assert(
    fc.property(text, (message) => {
      const lines = formatFinding({ ...finding, message, cause: `a${message}`, fix: `a${message}` }).split('\n');
      expect(lines).toEqual(Array(3).fill(expect.stringMatching(/^[ -~]*$/)));
    }),
    { seed: 1 },
  );
});
