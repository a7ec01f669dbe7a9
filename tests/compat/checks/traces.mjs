import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';

/** The traces in a folder, by story id. */
export const readTraces = (folder) =>
  Object.fromEntries(
    readdirSync(folder)
      .map((name) => JSON.parse(readFileSync(join(folder, name))))
      .map((trace) => [trace.story.id, trace]),
  );

const of = (trace, kind) => trace.events.filter((event) => event.kind === kind);
const place = ({ source }) => (source ? `${source.file}:${source.line}` : 'nowhere');

/** The kinds of an event's causes, nearest first. */
function causes(trace, { cause }) {
  const event = trace.events.find(({ id }) => id === cause);
  return event ? [event.kind, ...causes(trace, event)] : [];
}

const describe = (trace, update) =>
  [update.verdict, update.component, update.state ?? update.type, place(update), '←', ...causes(trace, update)].join(
    ' ',
  );

/** What must be the same in every project and under every runner. */
const essence = (trace) => ({
  status: trace.status,
  unobserved: trace.unobserved,
  updates: of(trace, 'update')
    .filter(({ component }) => component !== 'Ticker')
    .map((update) => describe(trace, update)),
  steps: of(trace, 'step').map((step) => `${step.name} ${place(step).replace(/:.*/, '')}`),
  timers: of(trace, 'timer').map(({ type, delay }) => `${type} ${delay}`),
  findings: trace.findings.map(({ key }) => key),
});

export const essences = (traces) =>
  Object.fromEntries(Object.entries(traces).map(([id, trace]) => [id, essence(trace)]));

const RENDER = 'act Root root nowhere ← phase';
const MOUNT = 'effect commit update phase';
const user = (verdict) => `${verdict} Profile user src/Profile.tsx:8 ← request ${MOUNT}`;
const saves = (verdict, steps = 'step') => [
  RENDER,
  `act Saver clicks src/Saver.tsx:7 ← input ${steps} phase`,
  `${verdict} Saver saved src/Saver.tsx:8 ← timer input ${steps} phase`,
];
const inFile = (file, ...names) => names.map((name) => `${name} src/${file}.stories.tsx`);
const LATE = {
  updates: saves('late'),
  steps: inFile('Faulty', 'getByRole', 'fireEvent.click'),
  timers: ['timeout 100'],
  findings: ['late-update src/Saver.tsx Saver saved'],
};

const expected = ({ dependencies, overlays }) => ({
  'sound--fetches': { updates: [RENDER, user('awaited')], steps: inFile('Sound', 'findByRole', 'toHaveTextContent') },
  'sound--clicks': {
    updates: saves('awaited', 'step step'),
    steps: inFile('Sound', 'step', 'getByRole', 'userEvent.click', 'waitFor'),
    timers: ['timeout 100'],
  },
  'sound--context-user-event': {
    updates: saves('awaited'),
    steps: inFile('Sound', 'getByRole', 'userEvent.click', 'findByText'),
    timers: ['timeout 100'],
  },
  'sound--mounts-in-play': { updates: saves('awaited'), timers: ['timeout 100'] },
  'sound--without-play': { updates: [RENDER, user('free')], steps: [] },
  'sound--every-kind': {
    updates: [
      RENDER,
      'act Toggle on src/Kinds.tsx:21 ← input step phase',
      'act Kinds total src/Kinds.tsx:33 ← input step phase',
      // React 18 and 19 schedule these in different orders.
      ...[1, 2, 3].map(() => expect.stringMatching(/^act Kinds (pending|tab) src\/Kinds.tsx:34 ← input step phase$/)),
      'act Kinds level src/Kinds.tsx:10 ← phase',
    ],
  },
  'sound--clock': { updates: saves('act'), timers: ['timeout 3600000'] },
  'sound--hold': { updates: [RENDER, user('awaited')] },
  'sound--ticking': { updates: [RENDER], timers: ['interval 20'] },
  'sound--after-ticking': { updates: saves('awaited'), timers: ['timeout 300', 'timeout 100'] },
  'faulty--ends-early': LATE,
  'faulty--expected': LATE,
  'faulty--todo': LATE,
  'faulty--accepted': LATE,
  'faulty--slow-after-each': { ...LATE, timers: expect.arrayContaining(['timeout 100']) },
  'faulty--unguarded': {
    updates: saves('unguarded'),
    timers: ['timeout 100', 'timeout 200'],
    findings: ['unguarded-update src/Saver.tsx Saver saved', 'fixed-sleep src/Faulty.stories.tsx'],
  },
  'faulty--throws': { status: 'failed', updates: saves('late'), timers: ['timeout 100'], findings: expect.anything() },
  'faulty--unmocked': { findings: dependencies.msw ? [expect.stringMatching(/^unhandled-request /)] : [] },
  'faulty--racy': {
    timers: ['timeout 1000'],
    findings: ['unguarded-update src/Profile.tsx Profile user', 'fixed-sleep src/Faulty.stories.tsx'],
  },
  ...(overlays.includes('factories') && {
    'factory--waits': { updates: saves('awaited'), timers: ['timeout 100'] },
    'factory--ends-early': { ...LATE, steps: inFile('Factory', 'getByRole', 'fireEvent.click') },
  }),
});

/** The stories that a test run must fail, by their names. */
export const failing = ({ overlays }) => [
  'Ends Early',
  ...(overlays.includes('factories') ? ['Ends Early'] : []),
  'Slow After Each',
  'Throws',
  'Unguarded',
];

/** In the order in which they are written. */
export const storyIds = (project) => Object.keys(expected(project));

/** Leaves the traces in the project's folder as `traces-<label>.json`. */
export function checkTraces(project, traces, label) {
  writeFileSync(join(project.folder, `traces-${label}.json`), JSON.stringify(traces));
  const sound = { status: 'passed', unobserved: [], timers: [], findings: [] };
  const wanted = Object.entries(expected(project)).map(([id, fields]) => [id, { ...sound, ...fields }]);
  expect(essences(traces)).toMatchObject(Object.fromEntries(wanted));
  expect(Object.keys(traces).sort()).toEqual(storyIds(project).sort());

  const { msw, react } = project.dependencies;
  const fetches = traces['sound--fetches'];
  expect(fetches.react).toContain(react);
  expect(of(fetches, 'request').map((request) => [request.status, request.msw, place(request)])).toEqual([
    [200, msw && 'handled', 'src/Profile.tsx:7'],
  ]);
  expect(place(of(fetches, 'step')[0])).toBe('src/Sound.stories.tsx:16');
  expect(of(traces['faulty--throws'], 'error')).toMatchObject([{ type: 'play' }]);
  expect(of(traces['sound--clicks'], 'input').map(({ type }) => type)).toEqual(['click']);
  const afterTicking = traces['sound--after-ticking'].events;
  expect(afterTicking.filter(({ kind, component }) => kind === 'leak' || component === 'Ticker')).toEqual([]);
}
