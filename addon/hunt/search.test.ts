import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { TraceEvent } from '../trace/events';
import type { Finding } from '../trace/finding';
import { formatSchedule, parseSchedule } from '../trace/schedule';
import type { Trace } from '../trace/trace';
import { noVerdicts } from '../trace/verdict';
import { newFailure } from './failure';
import { graphOf } from './graph';
import { linkedSchedule, previewUrl, replayUrl } from './links';
import { ownFindings } from './own-findings';
import { plan } from './plan';
import { search, type SearchOptions } from './search';
import { shrink } from './shrink';

const traceOf = (events: object[], fields: Partial<Trace> = {}): Trace => ({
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

const play = (end: number) => ({ kind: 'phase', name: 'playing', at: 5, end });
const request = (url: string, at: number, end?: number, more = {}) => ({
  kind: 'request',
  method: 'GET',
  url,
  at,
  end,
  ...more,
});
const timer = (delay: number, at: number, more = {}) => ({ kind: 'timer', type: 'timeout', delay, at, ...more });
const step = (type: string, name: string, at: number, end = at, more = {}) => ({
  kind: 'step',
  type,
  name,
  label: `${name}()`,
  at,
  end,
  ...more,
});
const finding = (rule: string, more: Partial<Finding> = {}): Finding => ({
  rule,
  severity: 'error',
  message: 'Oh.',
  events: [],
  ...more,
});

const SEARCH = [
  request('/search?q=j', 0, 20),
  request('/search?q=ja', 1, 80),
  play(100),
  step('wait', 'findByText', 5, 90, { timeout: 1000 }),
  step('query', 'getByText', 95),
];
const SWAP = 'GET /search?q=j after GET /search?q=ja';
const FAILED = { status: 'failed' } as const;

const planOf = (events: object[]) => plan(graphOf(traceOf(events))).map((one) => formatSchedule(one).slice(4));

/** Searches a story whose runs end as `result` says, and lists the schedules that it ran under. */
async function hunt(
  result: (schedule: string, run: number) => Partial<Trace> | false,
  options: Partial<SearchOptions> = {},
  events: object[] = SEARCH,
) {
  const tried: string[] = [];
  const outcome = await search(
    async (schedule = '') => {
      tried.push(schedule);
      const scheduled = schedule ? { schedule, events: [0], delays: [], unmet: [] } : undefined;
      return traceOf(events, { scheduled, ...result(schedule, tried.length) });
    },
    { runs: 20, seed: 1, ...options },
  );
  return { outcome, tried };
}

describe('the plan', () => {
  it('begins with swaps, and with holding each response past the next check', () => {
    expect(planOf(SEARCH)).toEqual([
      SWAP,
      'GET /search?q=j after getByText',
      'GET /search?q=ja after getByText',
      'pause before play until GET /search?q=ja',
      `${SWAP}; pause after findByText until GET /search?q=j`,
      'pause before play until GET /search?q=j',
    ]);
  });

  it('stalls as long for a sleep that began late as for one that began at once', () => {
    const stallsFor = (start: number) =>
      planOf([
        play(start + 310),
        timer(20, 6, { outcome: 'fired', end: Math.max(26, start + 1), promise: true }),
        timer(300, start, { outcome: 'fired', end: start + 300, sleep: true }),
      ]).filter((one) => one.endsWith('fires'));
    expect([7, 60].map(stallsFor)).toEqual(Array(2).fill(['stall 310ms before 20ms timer fires']));
  });

  it('never puts a response after what it causes', () => {
    expect(
      planOf([request('/a', 0, 20), { kind: 'update', at: 21, cause: 0 }, request('/b', 22, 40, { cause: 1 })]),
    ).toEqual([]);
  });

  it('pauses before a query that does not wait, until all that is under way has happened', () => {
    const typing = [
      play(500),
      step('user-event', 'userEvent.type', 5, 30),
      timer(300, 20, { end: 320, outcome: 'fired' }),
      step('query', 'queryByText', 31),
      request('/a', 320, 340, { cause: 2 }),
    ];
    expect(planOf(typing).filter((one) => one.startsWith('pause'))).toEqual([
      'pause after userEvent.type until GET /a',
      'pause after userEvent.type for 350ms',
    ]);
  });

  it('leaves alone what the story controls, and timers that are far off', () => {
    const controlled = [
      request('/a', 0, 50, { held: true }),
      timer(100, 0, { virtual: true }),
      timer(1000, 0),
      play(100),
      step('query', 'getByText', 6),
    ];
    expect(planOf(controlled)).toEqual([]);
  });

  it('does not pause before a play function that reads verdicts', () => {
    const events = [timer(100, 0), play(200), step('query', 'getByText', 6)];
    expect(planOf(events)).toEqual(['pause before play for 150ms']);
    expect(planOf([...events, step('toolkit', 'timeline.updates', 150)])).toEqual([]);
  });

  it('holds only schedules that can be read back', () => {
    const spans = fc.array(fc.tuple(fc.nat(4), fc.nat(300), fc.nat(700)), { maxLength: 25 });
    fc.assert(
      fc.property(spans, (all) => {
        const events = all.map(
          ([kind, at, ms]) =>
            [
              request('/a', at, at + ms),
              request(`/b?n=${ms}`, at, at + ms),
              timer(ms, at),
              step('wait', 'waitFor', at, at + ms),
              step('query', 'getByText', at),
            ][kind]!,
        );
        for (const schedule of plan(graphOf(traceOf([play(1000), ...events])))) {
          expect(parseSchedule(formatSchedule(schedule))).toEqual(schedule);
        }
      }),
      { seed: 1, numRuns: 50 },
    );
  });
});

describe('the search', () => {
  it('confirms a race by replay and says it in a sentence', async () => {
    const { outcome, tried } = await hunt((schedule) => schedule.includes(SWAP) && FAILED);
    expect(outcome).toMatchObject({
      type: 'race',
      runs: 2,
      race: { sentence: 'fails when GET /search?q=j answers after GET /search?q=ja' },
    });
    expect(tried).toEqual(['', ...Array(4).fill(`v1; ${SWAP}`), '']);
  });

  it('goes on with random schedules, the same for a seed, within its runs', async () => {
    const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => hunt(() => false, { seed })));
    expect(first!.outcome).toEqual({ type: 'passed', runs: 20, lost: 0 });
    expect(new Set(first!.tried).size).toBe(20);
    expect(again!.tried).toEqual(first!.tried);
    expect(other!.tried).not.toEqual(first!.tried);
  });

  it('skips a story with no async work', async () => {
    const { outcome } = await hunt(() => false, {}, [
      play(50),
      step('user-event', 'userEvent.click', 5, 20),
      step('query', 'getByText', 21),
    ]);
    expect(outcome).toMatchObject({ type: 'skipped', runs: 1 });
  });

  it.each([
    ['always fails', () => FAILED],
    ['fails from its second run on', (_: string, run: number) => run > 1 && FAILED],
    ['fails the gate', () => ({ policy: { test: 'error' as const }, findings: [finding('late-update')] })],
  ])('calls a story broken that %s', async (_, result) => {
    expect((await hunt(result)).outcome.type).toBe('broken');
  });

  it('calls neither a race nor clean what it cannot replay or observe', async () => {
    expect((await hunt((_, run) => run === 2 && FAILED)).outcome.type).toBe('unfinished');
    const blindSpot = {
      policy: { test: 'error' as const },
      unobserved: [{ reason: 'Production React.', fix: 'Rebuild.' }],
    };
    expect((await hunt(() => blindSpot)).outcome).toMatchObject({
      type: 'unfinished',
      reason: 'Production React. Rebuild.',
    });
  });

  it('loses only the run that hangs', async () => {
    const { outcome } = await hunt((schedule) => {
      if (schedule.includes(SWAP)) throw new Error('Hung.');
      return schedule.includes('q=j after getByText') && FAILED;
    });
    expect(outcome).toMatchObject({ type: 'race', runs: 3, lost: 1 });
  });

  it('keeps a race although one of its replays hangs', async () => {
    let times = 0;
    const { outcome } = await hunt((schedule) => {
      if (schedule.includes(SWAP) && ++times === 3) throw new Error('Hung.');
      return schedule.includes(SWAP) && FAILED;
    });
    expect(outcome).toMatchObject({ type: 'race', runs: 2, lost: 1 });
  });

  it('passes a story whose time ran out only if its plan was finished', async () => {
    expect((await hunt(() => false, { hasTime: () => false })).outcome.type).toBe('unfinished');
    expect((await hunt(() => false, { hasTime: (stage) => stage === 'planned' })).outcome).toMatchObject({
      type: 'passed',
      runs: 1 + planOf(SEARCH).length,
    });
  });
});

describe('a failure', () => {
  const ordinary = traceOf(SEARCH, { findings: [finding('late-update', { key: 'old' })] });
  const kindOf = (one: Finding, policy?: Trace['policy']) =>
    newFailure(traceOf(SEARCH, { findings: [one], policy }), ordinary)?.kind;

  it('is an error finding that is new, not expected and not switched off', () => {
    const fresh = finding('late-update', { key: 'new' });
    expect(kindOf(fresh)).toBe('late-update');
    expect(kindOf({ ...fresh, key: 'old' })).toBeUndefined();
    expect(kindOf({ ...fresh, severity: 'warn' })).toBeUndefined();
    expect(kindOf(fresh, { test: 'error', expect: ['late-update'] })).toBeUndefined();
    expect(kindOf(fresh, { test: 'off' })).toBeUndefined();
  });

  it('is not a timeout that the added delay explains', () => {
    const usual = traceOf([request('/a', 0, 20), step('wait', 'findByText', 0, 720, { timeout: 1000 })]);
    const timedOut = (answered: number) =>
      traceOf([request('/a', 0, answered), step('wait', 'findByText', 0, 1000, { timeout: 1000, error: 'No.' })], {
        ...FAILED,
        scheduled: { schedule: '', events: [0], delays: [], unmet: [] },
      });
    expect(newFailure(timedOut(420), usual)).toBeUndefined();
    expect(newFailure(timedOut(100), usual)?.kind).toBe('play');
  });

  it('is never a finding that only measures the added time', () => {
    const trace = traceOf(
      [
        timer(800, 0),
        request('/a', 0, 450),
        step('wait', 'waitFor', 0, 460, { timeout: 500 }),
        { kind: 'phase', name: 'settling', at: 470 },
        { kind: 'update', at: 480, cause: 1 },
        { kind: 'update', at: 800, cause: 0 },
      ],
      {
        findings: [
          finding('slow-wait', { events: [2] }),
          finding('late-update', { events: [4] }),
          finding('late-update', { events: [5] }),
        ],
      },
    );
    const delayedBy = (ms: number) =>
      ownFindings(trace, { schedule: '', events: [1], delays: [{ event: 1, at: 450 - ms, end: 450 }], unmet: [] }, 500);
    expect(delayedBy(400)).toEqual([trace.findings[1]]);
    expect(delayedBy(10)).toEqual(trace.findings);
    // In a run of `fix`, the window stays open for longer. That is not the schedule's doing.
    const afterPlay = { schedule: '', events: [], delays: [{ event: 1, at: 700, end: 710 }], unmet: [] };
    expect(ownFindings(trace, afterPlay, 100)).toEqual(trace.findings);
  });
});

describe('shrinking', () => {
  it('leaves exactly the changes that are needed', async () => {
    const schedule = parseSchedule(`v1; ${[...'abcdef'].map((name) => `GET /${name} after play`).join('; ')}`);
    const trace = traceOf([]);
    await fc.assert(
      fc.asyncProperty(fc.subarray([...schedule], { minLength: 1 }), async (needed) => {
        const shrunk = await shrink({ schedule, trace }, async (other) =>
          needed.every((one) => other.includes(one)) ? trace : undefined,
        );
        expect(shrunk.schedule).toEqual(needed);
      }),
      { seed: 1 },
    );
  });

  it('says a delay as the order that it brought about', async () => {
    const trace = traceOf([request('/a', 0, 420), request('/b', 0, 80)], {
      scheduled: { schedule: '', events: [0], delays: [{ event: 0, at: 20, end: 420 }], unmet: [] },
    });
    const shrunk = await shrink({ schedule: parseSchedule('v1; GET /a late 400ms'), trace }, async () => trace);
    expect(formatSchedule(shrunk.schedule)).toBe('v1; GET /a after GET /b');
  });
});

describe('a change that failed by luck', () => {
  async function restated(change: string, events: object[], unmet: string[] = []) {
    const delays = [{ event: 0, at: 20, end: 300 }];
    const trace = traceOf(events, { scheduled: { schedule: '', events: [0], delays, unmet } });
    const { schedule } = await shrink({ schedule: parseSchedule(`v1; ${change}`), trace }, async () => trace);
    return formatSchedule(schedule);
  }

  it('is tied to the action that the response landed after', async () => {
    const events = [request('/a', 0, 300), request('/b', 0, 250), step('user-event', 'userEvent.click', 260, 290)];
    expect(await restated('GET /a after GET /b', events)).toBe('v1; GET /a after userEvent.click');
  });

  it('is a delay with room to spare, when the application gave the request up', async () => {
    const events = [request('/a', 0, 300, { outcome: 'aborted' })];
    expect(await restated('GET /a after play', events, ['GET /a after play'])).toBe('v1; GET /a late 400ms');
  });
});

describe('a link', () => {
  it.each([replayUrl, previewUrl])('gives its schedule to its own story alone', (link) => {
    const { search } = new URL(link('http://localhost/', 'größe--a', `v1; ${SWAP}`));
    expect(linkedSchedule(search, 'größe--a')).toBe(`v1; ${SWAP}`);
    expect(linkedSchedule(search.replace(/--a/, '--b'), 'größe--b')).toBeUndefined();
  });
});

describe('a hunt that finds nothing', () => {
  it('names the requests and rules that it left out', async () => {
    const events = [...SEARCH, request('/held', 2, 50, { held: true }), timer(300, 3, { virtual: true })];
    const usual = { policy: { test: 'error', expect: ['stale-response'] }, findings: [finding('stale-response')] };
    const outcome = await search(async () => traceOf(events, usual), { runs: 100, seed: 1 });
    expect(outcome).toMatchObject({
      type: 'passed',
      leftOut: [/^stale-response findings, /, /^GET \/held, /, /virtual clock/].map((text) =>
        expect.stringMatching(text),
      ),
    });
  });

  it('says so when its runs did not reach every planned schedule, and else nothing', async () => {
    const leftOut = async (runs) => (await search(async () => traceOf(SEARCH), { runs, seed: 1 })).leftOut;
    const { length } = planOf(SEARCH);
    expect(await leftOut(2)).toEqual([
      `${length - 1} of ${length} planned schedules, because the limit on runs was reached`,
    ]);
    expect(await leftOut(100)).toBeUndefined();
  });
});
