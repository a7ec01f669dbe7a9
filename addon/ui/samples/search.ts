import type { TraceEvent } from '../../trace/events';
import type { Snapshots } from '../../trace/snapshot';
import type { Trace } from '../../trace/trace';
import { noVerdicts } from '../../trace/verdict';

/** A finished trace of these events, for the views' stories and tests. */
export function sample(events: TraceEvent[], rest: Partial<Trace> = {}): Trace {
  const counts = noVerdicts();
  for (const event of events) if (event.kind === 'update') counts[event.verdict]++;
  const duration = events.reduce((last, event) => Math.max(last, ('end' in event && event.end) || event.at), 0);
  const story = { id: 'search--results', title: 'Search', name: 'Results' };
  return {
    version: 1,
    story,
    status: 'passed',
    duration,
    unobserved: [],
    counts,
    pending: [],
    events,
    findings: [],
    ...rest,
  };
}

const search = { component: 'Search', instance: 1 };
const line = (line: number) => ({ source: { file: 'components/Search.tsx', line } });
const set = (state: string, before: string, after: string) =>
  ({ kind: 'update', type: 'state', ...search, state, before, after }) as const;

// prettier-ignore
const EVENTS: TraceEvent[] = [
  { id: 1, kind: 'phase', name: 'loading', at: 0, end: 14 },
  { id: 2, kind: 'phase', name: 'rendering', at: 14, end: 52 },
  { id: 3, kind: 'act', opener: 'storybook', async: true, at: 16, end: 48, cause: 2 },
  { id: 4, kind: 'update', type: 'root', verdict: 'act', component: 'Root', instance: 0, at: 18, cause: 2, act: 3, commit: 5 },
  { id: 5, kind: 'commit', at: 34, cause: 4, shown: [{ role: 'searchbox', name: 'Search' }] },
  { id: 6, kind: 'mount', ...search, at: 34, cause: 5 },
  { id: 7, kind: 'phase', name: 'playing', at: 52, end: 1190 },
  { id: 8, kind: 'step', type: 'user-event', name: 'userEvent.type', label: 'userEvent.type(searchbox, "ja")', at: 56, end: 120, cause: 7 },
  { id: 9, kind: 'act', opener: 'testing-library', at: 96, end: 110, cause: 8 },
  { id: 10, kind: 'input', type: 'input', target: 'searchbox "Search"', value: '"ja"', at: 98, cause: 8 },
  { id: 11, ...set('query', '""', '"ja"'), ...line(31), verdict: 'act', at: 100, cause: 10, act: 9, commit: 12 },
  { id: 12, kind: 'commit', at: 105, cause: 11 },
  { id: 13, kind: 'effect', type: 'passive', ...search, at: 107, cause: 12 },
  { id: 14, kind: 'timer', type: 'timeout', delay: 300, outcome: 'fired', ...search, ...line(14), at: 108, end: 409, cause: 13 },
  { id: 15, kind: 'step', type: 'wait', name: 'findByText', label: 'findByText("Searching…")', timeout: 1000, at: 122, end: 425, cause: 7 },
  { id: 16, ...set('loading', 'false', 'true'), ...line(15), verdict: 'awaited', at: 410, cause: 14, wait: 15, commit: 18 },
  { id: 17, kind: 'request', transport: 'fetch', method: 'GET', url: '/api/search?q=ja', status: 200, outcome: 'answered', msw: 'handled', ...search, ...line(16), at: 411, end: 1100, cause: 14 },
  { id: 18, kind: 'commit', at: 416, cause: 16, shown: [{ text: 'Searching…' }] },
  { id: 19, kind: 'timer', type: 'timeout', delay: 750, outcome: 'fired', sleep: true, at: 430, end: 1182, cause: 7 },
  { id: 20, ...set('results', '[]', '["Jane Park", "Jacob Ito"]'), ...line(18), verdict: 'unguarded', at: 1104, cause: 17, commit: 21 },
  { id: 21, kind: 'commit', at: 1112, cause: 20, shown: [{ text: 'Jane Park' }], hidden: [{ text: 'Searching…' }] },
  { id: 22, kind: 'effect', type: 'passive', component: 'Avatar', instance: 2, at: 1116, cause: 21 },
  { id: 23, kind: 'request', transport: 'xhr', method: 'GET', url: '/api/avatars/1', status: 404, outcome: 'answered', component: 'Avatar', instance: 2, at: 1117, end: 1270, cause: 22 },
  { id: 24, kind: 'phase', name: 'settling', at: 1190, end: 1300 },
  { id: 25, ...set('failed', 'false', 'true'), component: 'Avatar', instance: 2, source: { file: 'components/Avatar.tsx', line: 9 }, verdict: 'late', at: 1274, cause: 23, commit: 26 },
  { id: 26, kind: 'commit', at: 1280, cause: 25 },
  { id: 27, ...set('online', 'true', 'false'), type: 'store', component: 'Status', instance: 3, verdict: 'free', at: 1380 },
];

const SNAPSHOTS: Snapshots = {
  viewport: { width: 800, height: 400 },
  sheets: ['body { font: 15px sans-serif; padding: 12px } p { width: 140px }'],
  nodes: [
    { tag: 'style', sheets: [0] },
    { tag: 'input', attributes: { 'aria-label': 'Search' } },
    { tag: 'input', attributes: { 'aria-label': 'Search' }, value: 'ja' },
    'Searching…',
    'Jane Park',
    'Jacob Ito',
    ...[3, 4, 5].map((text) => ({ tag: 'p', children: [text] })),
    ...[[1], [2], [2, 6], [2, 7, 8]].map((children) => ({ tag: 'body', children })),
    ...[9, 10, 11, 12].map((body) => ({ tag: 'html', children: [0, body] })),
  ],
  frames: [5, 12, 18, 21].map((commit, place) => ({ commit, at: EVENTS[commit - 1]!.at, root: 13 + place })),
};

/** A debounced search whose test sleeps and ends early, so that it has all five verdicts. */
export const SEARCH = sample(EVENTS, {
  snapshots: SNAPSHOTS,
  findings: [
    {
      rule: 'unguarded-update',
      severity: 'error',
      message: 'Search set `results` while the play function was neither in `act` nor waiting.',
      cause: 'typed "ja" → 300 ms timer → GET /api/search?q=ja (200, 689 ms) → components/Search.tsx:18',
      fix: "await canvas.findByText('Jane Park') in place of the sleep",
      events: [20, 17],
    },
  ],
});
