import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { commit, finding, play, request, SEARCH, step, timer, traceOf, update } from '../../tests/hunt/written-traces';
import { formatSchedule, parseSchedule } from '../trace/schedule';
import type { Trace } from '../trace/trace';
import { newFailure } from './failure';
import { linkedSchedule, previewUrl, replayUrl } from './links';
import { ownFindings } from './own-findings';
import { OutOfTime } from './runs';
import { search, type SearchOptions } from './search';
import { shrink } from './shrink';

const SWAP = 'GET /search?q=j after GET /search?q=ja';
const FAILED = { status: 'failed' } as const;

/** Searches a story whose runs end as `result` says, and lists the schedules that it ran under. */
async function hunt(
  result: (schedule: string, run: number) => Partial<Trace> | false,
  options: Partial<SearchOptions> = {},
  events: object[] = SEARCH,
) {
  const tried: string[] = [];
  const outcome = await search(
    async (schedule = '', context) => {
      tried.push(schedule + (context.isAlone ? ' alone' : ''));
      const scheduled = schedule ? { schedule, events: [0], delays: [], unmet: [] } : undefined;
      return traceOf(events, { scheduled, ...result(schedule, tried.length) });
    },
    { runs: 20, ...options },
  );
  return { outcome, tried };
}

/** A wait that is met at once, and a check that needs a render. The render comes first unless `isLate`. */
const listed = (isLate: boolean) =>
  traceOf(
    [
      play(20),
      step('wait', 'waitFor', 5, 10),
      update(6, isLate ? 4 : 3),
      ...(isLate
        ? [step('query', 'getByText', 11, 11, { error: 'No.' }), commit(12)]
        : [commit(7), step('query', 'getByText', 11)]),
    ],
    isLate ? FAILED : {},
  );

describe('the search', () => {
  it('confirms a race by replay, once alone, and says it in a sentence', async () => {
    const { outcome, tried } = await hunt((schedule) => schedule.includes(SWAP) && FAILED);
    expect(outcome).toMatchObject({
      type: 'race',
      races: [{ sentence: 'fails when GET /search?q=j answers after GET /search?q=ja' }],
    });
    const from = tried.indexOf(`v1; ${SWAP}`);
    expect(tried.slice(from, from + 4)).toEqual([`v1; ${SWAP}`, `v1; ${SWAP}`, `v1; ${SWAP} alone`, ' alone']);
  });

  it('narrows a failure down to one step and one kind of work, and names the line', async () => {
    const outcome = await search(
      async (schedule) => {
        if (!schedule || schedule.includes('the test')) return listed(false);
        const kept = [{ what: 'render', since: 2, until: 3 }];
        return { ...listed(true), scheduled: { schedule, events: [2], delays: [], unmet: [], kept } };
      },
      { runs: 20 },
    );
    expect(outcome.races).toMatchObject([
      {
        schedule: 'v3; delay each render from waitFor until getByText',
        sentence: 'fails when the update to `rows` at List.tsx:9 has not been rendered before getByText()',
        work: { file: 'List.tsx', line: 9 },
        key: 'late getByText',
      },
    ]);
  });

  it('skips a story with no async work', async () => {
    const events = [play(50), step('user-event', 'userEvent.click', 5, 20), step('query', 'getByText', 21)];
    expect((await hunt(() => false, {}, events)).outcome).toMatchObject({ type: 'skipped', runs: 1 });
  });

  it.each([
    ['always fails', () => FAILED],
    ['fails the gate', () => ({ policy: { test: 'error' as const }, findings: [finding('late-update')] })],
  ])('calls a story broken that %s', async (_, result) => {
    expect((await hunt(result)).outcome.type).toBe('broken');
  });

  it.each([
    ['fails from its second run on', (_: string, run: number) => run > 1 && FAILED],
    ['fails once under a schedule', (_: string, run: number) => run === 2 && FAILED],
    ['fails its first run', (_: string, run: number) => run === 1 && FAILED],
  ])('calls a story flaky that %s, and keeps both traces', async (_, result) => {
    const failure = { failing: FAILED, passing: { status: 'passed' } };
    expect((await hunt(result)).outcome).toMatchObject({ type: 'flaky', failure });
  });

  it('explains a flaky test from its failing and passing runs', async () => {
    let runs = 0;
    const outcome = await search(async () => listed(++runs === 1), { runs: 20 });
    expect(outcome).toMatchObject({ type: 'flaky', plain: { failed: 1, runs: 2 } });
    expect(outcome.failure.sentence).toMatch(/update to `rows` at List.tsx:9 has not been rendered before getByText/);
  });

  it('explains a failure from another machine that does not occur here', async () => {
    const outcome = await search(async () => listed(false), { runs: 20, failed: listed(true) });
    expect(outcome).toMatchObject({ type: 'flaky', failure: { work: { line: 9 } } });
  });

  it('tries much slower machines only for a test that is known to have failed', async () => {
    const events = [play(300), step('wait', 'findByRole', 5, 300, { timeout: 1000 })];
    const fails = (schedule) => /slow/.test(schedule) && FAILED;
    expect((await hunt(fails, {}, events)).tried).toEqual(['']);
    const { outcome, tried } = await hunt(fails, { hasFailed: true }, events);
    expect([outcome.races.map(({ schedule }) => schedule), tried.includes('v2; slow 8x')]).toEqual([
      ['v2; slow 4x'],
      false,
    ]);
  });

  it('does not blame a test for a failure that its neighbour brought about', async () => {
    const { outcome, tried } = await hunt((_, run) => run === 2 && FAILED, {
      isTainted: ({ status }) => status === 'failed',
    });
    expect(outcome.type).toBe('passed');
    expect(tried).toContain(`${tried[1]} alone`);
  });

  it('does not call clean what it cannot observe', async () => {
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
    expect(outcome).toMatchObject({ type: 'race', lost: 1 });
  });

  it('counts a schedule whose run hung as not tried', async () => {
    const { outcome } = await hunt((schedule) => {
      if (schedule === `v1; ${SWAP}`) throw new Error('Hung.');
      return false;
    });
    expect(outcome).toMatchObject({ untried: 1, leftOut: ['1 more schedule, because the run hung or crashed'] });
  });

  it('keeps a race although one of its replays hangs', async () => {
    let times = 0;
    const { outcome } = await hunt((schedule) => {
      if (schedule.includes(SWAP) && ++times === 3) throw new Error('Hung.');
      return schedule.includes(SWAP) && FAILED;
    });
    expect(outcome).toMatchObject({ type: 'race', lost: 1 });
  });

  it('has no result for a story whose time ran out', async () => {
    expect((await hunt(() => false, { hasTime: () => false })).outcome).toMatchObject({ type: 'unfinished', runs: 1 });
    const { outcome } = await hunt((schedule) => {
      if (schedule) throw new OutOfTime();
      return false;
    });
    expect(outcome).toMatchObject({ type: 'unfinished', reason: 'the time budget ran out', lost: 0 });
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

  it('is not a timeout that a delay explains', () => {
    const usual = traceOf([step('wait', 'vi.waitFor', 0, 500, { timeout: 1000 })]);
    const timedOut = (added: number) =>
      traceOf([step('wait', 'vi.waitFor', 0, 1000, { timeout: 1000, error: 'No.' })], {
        ...FAILED,
        scheduled: {
          schedule: 'v3; delay all work',
          events: [0],
          delays: [{ event: 0, at: 0, end: added }],
          unmet: [],
        },
      });
    expect([600, 10].map((added) => newFailure(timedOut(added), usual)?.kind)).toEqual([undefined, 'play']);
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
    // No delay moves a fake timer.
    const faked = {
      ...trace,
      events: trace.events.map((one) => (one.kind === 'timer' ? { ...one, virtual: true } : one)),
    };
    const slow = { schedule: '', events: [1], delays: [{ event: 1, at: 50, end: 450 }], unmet: [] };
    expect(ownFindings(faked, slow, 500)).toEqual(trace.findings.slice(1));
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
    const outcome = await search(async () => traceOf(events, usual), { runs: 100 });
    expect(outcome).toMatchObject({
      type: 'passed',
      leftOut: [/^stale-response findings, /, /^GET \/held, /, /virtual clock/].map((text) =>
        expect.stringMatching(text),
      ),
    });
  });

  it('says what it tried, and how many schedules its runs did not reach', async () => {
    const all = await search(async () => traceOf(SEARCH), { runs: 100 });
    expect([all.tried.length, all.leftOut, all.untried]).toEqual([3, undefined, undefined]);
    expect(await search(async () => traceOf(SEARCH), { runs: 2 })).toMatchObject({
      tried: [all.tried[0]],
      untried: all.runs - 2,
      leftOut: [`${all.runs - 2} more schedules, because the limit on runs was reached`],
    });
  });
});
