import fc from 'fast-check';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { line, TraceBuilder } from '../../tests/rules/trace-builder';
import type { EventKind, TraceEvent } from '../trace/events';
import { TraceSchema } from '../trace/trace';
import { RULE_IDS } from './rules';

const VARIANTS: [EventKind, object][] = [
  ...['act', 'awaited', 'unguarded', 'late'].map((verdict): [EventKind, object] => ['update', { verdict, commit: 2 }]),
  ['update', { verdict: 'late', package: 'lib', source: undefined }],
  ['update', { verdict: 'unguarded', type: 'suspense', component: 'Lazy' }],
  ['request', { outcome: 'answered', status: 200 }],
  ['request', { msw: 'unhandled', url: '/b', outcome: 'failed' }],
  ['timer', { outcome: 'fired', sleep: true }],
  ['timer', { type: 'interval', instance: 1 }],
  ['timer', { delay: 0, repeats: true, package: 'lib' }],
  ['step', { timeout: 1 }],
  ['step', { error: 'Failed' }],
  ['step', { type: 'assertion', promiseOf: 6 }],
  ['act', { misuse: ['overlap', 'suspended'], parent: 7 }],
  ['commit', { shown: [{ text: 'Ada' }] }],
  ...(['act', 'input', 'dropped', 'unmount', 'effect', 'error', 'leak'] as const).map((kind): [EventKind, object] => [
    kind,
    {},
  ]),
];

const stories = fc
  .array(fc.tuple(fc.constantFrom(...VARIANTS), fc.nat(60), fc.option(fc.nat(9))), { maxLength: 50, size: 'max' })
  .map((events) => {
    const story = new TraceBuilder();
    events.forEach(([[kind, fields], cause, length], nth) => {
      if (nth === 30) story.endPlay();
      // A cause may be missing or later, as in a damaged file.
      story.add(kind, undefined, { ...fields, cause, ...(length !== null && { end: story.now + 1 + length }) });
    });
    return story;
  });

const check = (property: (story: TraceBuilder) => void) =>
  fc.assert(fc.property(stories, property), { seed: 1, numRuns: 300 });

test('any events give a valid trace, whose findings have unique keys and point at events', () => {
  check((story) => {
    const { findings, explanation } = v.parse(TraceSchema, story.diagnose());
    expect(new Set(findings.map(({ key }) => key)).size).toBe(findings.length);
    for (const { events, message } of [...findings, ...(explanation ? [explanation] : [])]) {
      expect(events.length).toBeGreaterThan(0);
      expect(story.events.map(({ id }) => id)).toEqual(expect.arrayContaining(events));
      expect(message).not.toMatch(/undefined|NaN|Infinity/);
    }
  });
});

test('keys survive moved lines, and the trace is left as it was', () => {
  check((story) => {
    const keys = story.findings().map(({ key }) => key);
    const before = structuredClone(story.events);
    story.diagnose();
    expect(story.events).toEqual(before);
    for (const event of story.events)
      if ('source' in event && event.source) event.source = line(event.source.line + 7, event.source.file);
    expect(story.findings().map(({ key }) => key)).toEqual(keys);
  });
});

test('an experiment has no findings, and nor has a story with every rule off', () => {
  check((story) => {
    expect(story.findings({}, { experiment: 'Offline' })).toEqual([]);
    expect(story.findings({ rules: Object.fromEntries(RULE_IDS.map((id) => [id, 'off'])) })).toEqual([]);
  });
});

test('the policy and the severities follow the parameters', () => {
  const story = new TraceBuilder();
  story.add('update', story.play, { verdict: 'unguarded' });
  expect(story.diagnose({ test: 'error', expect: [], rules: { 'unguarded-update': 'warn' } })).toMatchObject({
    policy: { test: 'error', expect: [] },
    findings: [{ severity: 'warn', key: 'unguarded-update src/User.tsx User user' }],
  });
});

/** How often diagnosis reads an event of a trace with so many rounds. */
function reads(rounds: number, round: (story: TraceBuilder, last: TraceEvent, nth: number) => TraceEvent): number {
  const story = new TraceBuilder().endPlay();
  for (let nth = 0, last: TraceEvent = story.mounted; nth < rounds; nth += 1) last = round(story, last, nth);
  let count = 0;
  const events = story.events.map(
    (event) => new Proxy(event, { get: (...read) => ((count += 1), Reflect.get(...read)) }),
  );
  story.diagnose({}, { events, cut: 1 });
  return count;
}

test.each<[string, Parameters<typeof reads>[1]]>([
  ['a render loop', (story, last) => story.add('effect', story.rendered(last, { verdict: 'late' }))],
  ['a fetch loop', (story, last) => story.add('effect', story.rendered(story.answered(last), { verdict: 'late' }))],
  ['a poll', (story, last) => story.fired(story.rendered(story.answered(last), { verdict: 'unguarded' }))],
  ['a chain of different states', (story, last, nth) => story.rendered(last, { verdict: 'late', state: `s${nth}` })],
  [
    'as many findings as updates',
    (story, _, nth) => story.rendered(story.fired(), { verdict: 'late', state: `s${nth}` }),
  ],
  ['sleeps in acts', (story) => story.fired(story.add('act'), { sleep: true, at: 1, end: 2 })],
  [
    'leaks',
    (story) => story.add('dropped', story.add('timer', story.add('unmount'), { type: 'interval', instance: 1 })),
  ],
])('the work for %s grows in step with the trace', (_, round) => {
  expect(reads(1000, round) / reads(250, round)).toBeLessThan(5);
});

test('a chain of 100,000 events is one finding', { timeout: 120_000 }, () => {
  const story = new TraceBuilder().endPlay();
  for (let last: TraceEvent = story.mounted; story.events.length < 100_000;)
    last = story.rendered(last, { verdict: 'late' });
  expect(story.findings({}, { cut: 1 })).toMatchObject([{ rule: 'render-loop', count: 49_997 }]);
});
