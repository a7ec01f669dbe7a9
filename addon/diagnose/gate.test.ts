import { expect, test } from 'vitest';
import { EARLIER, TraceBuilder } from '../../tests/rules/trace-builder';
import type { Finding, Policy } from '../trace/finding';
import type { Trace } from '../trace/trace';
import { judge } from './gate';

const finding = (rule: string, severity: Finding['severity'] = 'error'): Finding => ({
  rule,
  severity,
  message: `About ${rule}.`,
  events: [],
});
const late = finding('late-update');
const sleep = finding('fixed-sleep', 'warn');
const loop = finding('render-loop');
const inherited = { ...finding('leaked-work'), blame: EARLIER };
const blind = { unobserved: [{ reason: 'React is a production build.', fix: 'Use development React.' }] };

const traceWith = (findings: Finding[], policy: Partial<Policy> = {}, head: Partial<Trace> = {}): Trace => ({
  ...new TraceBuilder().diagnose(),
  ...{ findings, policy: { test: 'error', ...policy }, ...head },
});

test('a clean story passes in silence', () => {
  expect(judge(traceWith([]))).toMatchObject({ failed: false, message: '' });
});

test.each<[string, Trace, string]>([
  ['an error', traceWith([late]), 'late-update  About late-update.'],
  ['an expected rule that does not fire', traceWith([], { expect: ['late-update'] }), 'Expected late-update'],
  [
    'a warning beside what is expected',
    traceWith([late, sleep], { expect: ['late-update'] }),
    'Did not expect fixed-sleep',
  ],
  ['a warning where nothing is expected', traceWith([sleep], { expect: [] }), 'Did not expect fixed-sleep'],
  ['a run that could not observe', traceWith([], {}, blind), 'React is a production build. Use development React.'],
  ['a run that did not end', traceWith([], {}, { status: 'running' }), 'did not run to its end'],
  ['a cut', traceWith([], {}, { cut: 1200 }), '1,200 later events were not checked'],
  ['a cut beside what is expected', traceWith([late], { expect: ['late-update'] }, { cut: 1 }), 'event limit'],
  ['a cut by a loop that only warns', traceWith([finding('render-loop', 'warn')], {}, { cut: 1 }), 'event limit'],
  ['a mistake in the parameters', traceWith([], { mistakes: ['No such key.'] }), 'No such key.'],
])("%s fails under 'error', and is only reported under 'todo'", (_, trace, text) => {
  const under = (test: Policy['test']) => judge({ ...trace, policy: { ...trace.policy, test } });
  expect(under('error')).toMatchObject({ failed: true, message: expect.stringContaining(text) });
  expect(under('todo')).toMatchObject({ failed: false, message: expect.stringContaining(text) });
  expect(under('off').failed).toBe(false);
  expect(judge({ ...trace, policy: undefined }).failed).toBe(false);
});

test.each<[string, Trace]>([
  ['a warning', traceWith([sleep])],
  ['exactly what is expected', traceWith([late, late, sleep], { expect: ['fixed-sleep', 'late-update'] })],
  ['an expected loop that reaches the event limit', traceWith([loop], { expect: ['render-loop'] }, { cut: 9 })],
  ["an earlier story's leak beside what is expected", traceWith([late, inherited], { expect: ['late-update'] })],
  ['an experiment', traceWith([], { expect: ['late-update'] }, { experiment: 'The network is offline.' })],
])('%s passes', (_, trace) => {
  expect(judge(trace).failed).toBe(false);
});

test("an earlier story's leak is put down to that story", () => {
  const { failed, message } = judge(traceWith([inherited]));
  expect(failed).toBe(false);
  expect(message).toMatch(/Not this story's fault.*blame {2}Users \/ Loading/s);
});

test('a baseline accepts its own findings and no others', () => {
  const isAccepted = ({ rule }: Finding) => rule === 'late-update';
  expect(judge(traceWith([late]), isAccepted)).toMatchObject({ failed: false, message: '' });
  expect(judge(traceWith([late, loop]), isAccepted)).toMatchObject({
    failed: true,
    message: expect.not.stringContaining('late-update'),
  });
  expect(judge(traceWith([late], {}, blind), isAccepted).failed).toBe(true);
});

test('remarks hold all but the findings, and only a run that could not observe is blind', () => {
  expect(judge(traceWith([late], { mistakes: ['No such key.'] }))).toMatchObject({
    remarks: ['No such key.'],
    blind: false,
  });
  expect(judge(traceWith([], {}, blind))).toMatchObject({
    remarks: [expect.stringContaining('production')],
    blind: true,
  });
});
