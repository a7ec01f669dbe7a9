// Traces for the hunt's unit tests, written as lists of events. An event's id is its index.
import type { TraceEvent } from '../../addon/trace/events';
import type { Finding } from '../../addon/trace/finding';
import type { Trace } from '../../addon/trace/trace';
import { noVerdicts } from '../../addon/trace/verdict';

export const traceOf = (events: object[], fields: Partial<Trace> = {}): Trace => ({
  version: 1,
  story: { id: 'a--b', title: 'A', name: 'B' },
  status: 'passed',
  duration: 1000,
  unobserved: [],
  counts: noVerdicts(),
  pending: [],
  findings: [],
  events: events.map((event, id) => ({ id, ...event }) as TraceEvent),
  ...fields,
});

export const play = (end: number) => ({ kind: 'phase', name: 'playing', at: 5, end });
export const request = (url: string, at: number, end?: number, more = {}) => ({
  kind: 'request',
  method: 'GET',
  url,
  at,
  end,
  ...more,
});
export const timer = (delay: number, at: number, more = {}) => ({ kind: 'timer', type: 'timeout', delay, at, ...more });
export const step = (type: string, name: string, at: number, end = at, more = {}) => ({
  kind: 'step',
  type,
  name,
  label: `${name}()`,
  at,
  end,
  ...more,
});
export const finding = (rule: string, more: Partial<Finding> = {}): Finding => ({
  rule,
  severity: 'error',
  message: 'Oh.',
  events: [],
  ...more,
});

export const SEARCH = [
  request('/search?q=j', 0, 20),
  request('/search?q=ja', 1, 80),
  play(100),
  step('wait', 'findByText', 5, 90, { timeout: 1000 }),
  step('query', 'getByText', 95),
];
export const update = (at: number, commit: number, more = {}) => ({
  ...{ kind: 'update', type: 'state', verdict: 'awaited', component: 'List', instance: 1, state: 'rows' },
  ...{ at, commit, source: { file: 'List.tsx', line: 9 }, ...more },
});
export const commit = (at: number, cause?: number) => ({ kind: 'commit', at, cause });
