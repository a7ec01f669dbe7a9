import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { commit, play, request, SEARCH, step, timer, traceOf, update } from '../../tests/hunt/written-traces';
import { formatSchedule, parseSchedule } from '../trace/schedule';
import { graphOf } from './graph';
import { isRuledOut, plan } from './plan';
import { strongestSuspect } from './ranking';
import { suspectsOf } from './suspects';

const planOf = (events, fields = {}) =>
  plan(graphOf(traceOf(events, fields))).map(({ schedule }) => formatSchedule(schedule).slice(4));

/** A response and its render during a wait, and then a check. */
const loaded = (wait = {}) => [
  play(100),
  request('/a', 5, 20),
  step('wait', 'findByText', 6, 30, { timeout: 1000, ...wait }),
  update(21, 4, { cause: 1 }),
  commit(22, 3),
  step('query', 'getByText', 31),
];

describe('a suspect', () => {
  const before = (events) =>
    suspectsOf(graphOf(traceOf(events)))
      .filter(({ side }) => side === 'before')
      .map(({ what, isEffects }) => (isEffects ? 'effects' : what));

  it('is each piece of work that came before a check', () => {
    expect(before(loaded())).toEqual(['render', 'response', 'effects']);
  });

  it('is not what a wait needed, but the effects of that render are', () => {
    expect(before(loaded({ metBy: 4 }))).toEqual(['effects']);
  });

  it('is listed in a report only if it changed state', () => {
    expect(strongestSuspect(traceOf(loaded())).text).toBe(
      'getByText() came 9 ms after the render of the update to `rows` at List.tsx:9, and does not wait for that.',
    );
    expect(strongestSuspect(traceOf(loaded({ metBy: 4 })))).toBeUndefined();
  });

  it('is not listed in a report if the action itself caused it', () => {
    const events = [
      play(100),
      step('user-event', 'userEvent.click', 5, 30),
      update(21, 3, { cause: 1 }),
      commit(22, 2),
    ];
    expect(before(events)).toContain('render');
    expect(strongestSuspect(traceOf(events))).toBeUndefined();
  });
});

describe('the plan', () => {
  it('tries all suspects together, and then each order of the responses', () => {
    expect(planOf(SEARCH)).toEqual([
      'delay all work',
      'delay the test',
      'GET /search?q=j after GET /search?q=ja',
      'GET /search?q=ja after getByText',
      'GET /search?q=j after getByText',
      'GET /search?q=ja after play',
      'GET /search?q=j after play',
    ]);
  });

  it('never puts a response after what it causes', () => {
    const events = [request('/a', 0, 20), { kind: 'update', at: 21, cause: 0 }, request('/b', 22, 40, { cause: 1 })];
    expect(planOf(events)).toEqual([]);
  });

  it('leaves alone what the story controls, and timers that are far off', () => {
    const controlled = [request('/a', 0, 50, { held: true }), timer(100, 0, { virtual: true }), timer(1000, 0)];
    expect(planOf([...controlled, play(100), step('query', 'getByText', 6)])).toEqual([]);
  });

  it('tries the real-time half of a test that uses fake timers later', () => {
    expect(planOf(loaded(), { runner: 'jest', fakeTimers: true })).toContain('delay all work');
  });

  it('does not pause before a play function that reads verdicts', () => {
    const events = [timer(100, 0), play(200), step('query', 'getByText', 6)];
    expect(planOf(events)).toEqual(['delay the test']);
    expect(planOf([...events, step('toolkit', 'timeline.updates', 150)])).toEqual([]);
  });

  it("spreads the delays of the test over as many runs as the test's timeout demands", () => {
    const clicks = [0, 10, 20].flatMap((at) => [step('user-event', 'userEvent.click', at, at + 5), timer(550, at + 1)]);
    expect(planOf(clicks, { runner: 'jest', duration: 30, timeout: 2500 })).toEqual([
      'delay the test from userEvent.click until 3rd userEvent.click',
      'delay the test from 3rd userEvent.click',
    ]);
  });

  it('uses up what a wait has to spare, if timers have nearly filled it', () => {
    const events = (timeout) => [
      step('wait', 'findByText', 0, 900, { timeout }),
      timer(890, 1, { end: 891, outcome: 'fired' }),
    ];
    expect(planOf(events(1000))).toEqual([
      'stall 150ms before 890ms timer fires; delay each render in findByText',
      'slow 2x',
    ]);
    expect(planOf(events(1000).slice(0, 1))[0]).toMatch(/^stall 150ms before findByText times out;/);
    expect(planOf(events(9000))).toEqual([]);
  });

  it('drops the later orders of a response that a wait turned out to need', () => {
    const attempt = (text) => ({ aim: 'order', schedule: parseSchedule(`v1; ${text}`) });
    const run = (unmet) => traceOf(loaded(), { scheduled: { schedule: '', events: [1], delays: [], unmet } });
    const [tried, other] = [attempt('GET /a after getByText'), attempt('GET /a after play')];
    expect([run(['GET /a after getByText']), run([])].map((trace) => isRuledOut(other, tried, trace))).toEqual([
      true,
      false,
    ]);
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
              timer(ms, at, { end: at + ms, outcome: 'fired' }),
              step('wait', 'waitFor', at, at + ms, { timeout: 700 }),
              step('query', 'getByText', at),
            ][kind],
        );
        for (const { schedule } of plan(graphOf(traceOf([play(1000), ...events]))))
          expect(parseSchedule(formatSchedule(schedule))).toEqual(schedule);
      }),
      { seed: 1, numRuns: 50 },
    );
  });
});
