import { expect, it } from 'vitest';
import { entriesOf } from './finding-entries';
import { sample } from './samples/search';

const explanation = { message: 'findByText gave up at 50 ms; GET /a was pending.', events: [] };
const titles = (rest) => entriesOf(sample([], { explanation, ...rest })).map(({ title }) => title);

it('heads an explanation by how the run ended, and leaves out one that a finding has', () => {
  expect(titles({ status: 'failed' })).toEqual(['Why it failed']);
  expect(titles({ status: 'passed' })).toEqual(['Failed step']);
  const findings = [
    { rule: 'swallowed-wait', severity: 'warn', message: `It went on. ${explanation.message}`, events: [] },
  ];
  expect(titles({ findings })).toEqual(['swallowed-wait']);
});

it("lists what was still pending, but not a library's housekeeping", () => {
  const timer = (id, fields) => ({ kind: 'timer', id, at: 0, type: 'timeout', delay: 300_000, ...fields });
  const events = [timer(1, { package: 'cache' }), timer(2)];
  const texts = (pending) => entriesOf(sample([], { events, pending })).map(({ text }) => text);
  expect(texts([1])).toEqual([]);
  expect(texts([1, 2])).toEqual(['When the recording ended: 300,000 ms timer.']);
});
