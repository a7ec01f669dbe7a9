import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { moreTimeFor } from '../record/core/delays';
import type { Recorder } from '../record/core/recorder';
import type { Recording } from '../record/core/recording';
import type { AppRequest } from '../record/core/request';
import type { EventOf, TraceEvent } from '../trace/events';
import { parseSchedule } from '../trace/schedule';
import { followSchedule } from './schedule';

const sleep = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

/** A run on fake time, with as much of a recorder as a schedule uses. */
function stage(changes: string, busyUntil = 0) {
  const began = Date.now();
  const events: TraceEvent[] = [];
  const listeners: [string, (event: TraceEvent) => void][] = [];
  const run = {
    events,
    get work() {
      const isOpen = ({ kind, end }) => /^(request|timer)$/.test(kind) && end === undefined;
      return new Set(events.filter(isOpen).map((event) => ({ event, held: event.held })));
    },
    interceptors: new Set(),
    delays: { pauses: new Set(), extendTimeout: new Set(), postpone: {} },
    now: () => Date.now() - began,
    on: (name: string, listener: () => void) => listeners.push([name, listener]),
  } as unknown as Recording;
  const emit = (name: string, event?: TraceEvent) => listeners.forEach(([on, call]) => on === name && call(event!));
  const recorder = { natives: { setTimeout }, react: { isBusy: () => run.now() < busyUntil } } as unknown as Recorder;
  const followed = followSchedule(parseSchedule(`v1; ${changes}`), run, recorder, 500);

  function begin<Event extends TraceEvent>(fields: Partial<Event>): Event {
    const event = { id: events.length, at: run.now(), ...fields } as Event;
    events.push(event);
    emit('change', event);
    return event;
  }
  function end(event: TraceEvent & { end?: number }) {
    event.end = run.now();
    emit('change', event);
  }
  function request(url: string, latency: number, fields = {}) {
    const event = begin<EventOf<'request'>>({ kind: 'request', method: 'GET', url, ...fields });
    const made = { event, arrived: sleep(latency) } as AppRequest;
    void Promise.all([made.arrived, ...[...run.interceptors].map((interceptor) => interceptor(made))]).then(() =>
      end(event),
    );
    return event;
  }
  const step = (fields: Partial<EventOf<'step'>>) => begin<EventOf<'step'>>({ kind: 'step', type: 'wait', ...fields });
  const busy = () => begin({ kind: 'timer', type: 'interval' });
  return { run, followed, emit, begin, end, request, step, busy };
}

const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms);

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe('a response', () => {
  it('comes after the one that it is to follow', async () => {
    const { request, followed } = stage('GET /a after GET /b');
    const [a, b] = [request('/a', 10), request('/b', 300)];
    await pass(1000);
    expect([a.end, b.end]).toEqual([350, 300]);
    expect(followed.report()).toMatchObject({ events: [a.id], delays: [{ at: 10, end: 350 }], unmet: [] });
  });

  it('is not marked when it came late enough by itself', async () => {
    const { request, followed } = stage('GET /a after GET /b');
    const [a] = [request('/a', 300), request('/b', 10)];
    await pass(1000);
    expect(a.end).toBe(300);
    expect(followed.report()).toMatchObject({ events: [], unmet: [] });
  });

  it('lands in a task of its own, not between two lines of play', async () => {
    const { request, step, end } = stage('GET /a after getByText');
    const a = request('/a', 10);
    await pass(55);
    end(step({ type: 'query', name: 'getByText' }));
    for (let turn = 0; turn < 20; turn += 1) await Promise.resolve();
    expect(a.end).toBeUndefined();
    await pass(0);
    expect(a.end).toBe(55);
  });

  it('is let go while a wait still has time', async () => {
    const { request, step, followed } = stage('GET /a late 2000ms');
    const a = request('/a', 10);
    step({ timeout: 1000 });
    await pass(3000);
    expect(a.end).toBe(600);
    expect(followed.report().unmet).toEqual(['GET /a late 2000ms']);
  });

  it('is let go inside the settle window', async () => {
    const { request, begin } = stage('GET /a late 2000ms');
    const a = request('/a', 10);
    begin({ kind: 'phase', name: 'settling' });
    await pass(3000);
    expect(a.end).toBe(300);
  });

  it('is let go soon when the story does nothing but wait for it', async () => {
    const { request } = stage('GET /a after play');
    const a = request('/a', 10);
    await pass(3000);
    expect(a.end).toBe(160);
  });

  it('is left to the story that holds it', async () => {
    const a = stage('GET /a late 500ms').request('/a', 10, { held: true });
    await pass(1000);
    expect(a.end).toBe(10);
  });

  it('gives a wait its time back once, and only while work that came of it goes on', async () => {
    const { request, step, begin, run } = stage('GET /a late 400ms');
    const a = request('/a', 10);
    const wait = step({ timeout: 1000 });
    await pass(1000);
    expect(moreTimeFor(run.delays, wait)).toBe(0);
    begin({ kind: 'timer', cause: a.id });
    expect([moreTimeFor(run.delays, wait), moreTimeFor(run.delays, wait)]).toEqual([400, 0]);
  });

  it('always arrives, and never early, whatever the schedule', async () => {
    const url = fc.constantFrom('/a', '/b', '/c');
    const rule = fc.constantFrom(
      'after GET /a',
      'after GET /b',
      'after GET /c',
      'after GET /d',
      'after play',
      'late 900ms',
    );
    const changes = fc
      .array(fc.tuple(url, rule), { maxLength: 6 })
      .map((all) => all.filter(([one, other]) => !other.endsWith(one)).map((words) => `GET ${words.join(' ')}`));
    await fc.assert(
      fc.asyncProperty(changes, fc.boolean(), fc.nat(300), async (written, isBusy, latency) => {
        const { request, busy } = stage(written.join('; '));
        if (isBusy) busy();
        const requests = ['/a', '/b', '/c'].map((path) => request(path, latency));
        await pass(2400);
        for (const { end } of requests) expect(end).toBeGreaterThanOrEqual(latency);
        expect(vi.getTimerCount()).toBe(0);
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});

describe('a pause', () => {
  const pauseAfter = (run: Recording, step: EventOf<'step'>) => [...run.delays.pauses][0]!(step)?.then(run.now);

  it('follows the step that it names, and lasts until its response is dealt with', async () => {
    const { run, step, request } = stage('pause after 2nd userEvent.click until GET /a');
    request('/a', 200);
    const [first, second] = [1, 2].map(() => pauseAfter(run, step({ type: 'user-event', name: 'userEvent.click' })));
    await pass(2000);
    expect([first, await second]).toEqual([undefined, 250]);
  });

  it.each([
    [400, 400],
    [Infinity, 700],
  ])('waits for an application that takes until %d ms to render that response', async (rendered, expected) => {
    const { run, step, request } = stage('pause after waitFor until GET /a', rendered);
    request('/a', 200);
    const ended = pauseAfter(run, step({ name: 'waitFor' }));
    await pass(2000);
    expect(await ended).toBe(expected);
  });

  it('ends although its response never comes', async () => {
    const { run, step, followed } = stage('pause after waitFor until GET /never');
    const ended = pauseAfter(run, step({ name: 'waitFor' }));
    await pass(2000);
    expect(await ended).toBe(1000);
    expect(followed.report().unmet).toHaveLength(1);
  });

  it('ends with its story', async () => {
    const { run, step, emit } = stage('pause after waitFor for 2000ms');
    const ended = pauseAfter(run, step({ name: 'waitFor' }));
    emit('end');
    await pass(2000);
    expect(await ended).toBe(10);
  });

  it("is not made while another wait's time runs", () => {
    const { run, step } = stage('pause after waitFor for 300ms');
    step({ name: 'findByText', timeout: 1000 });
    expect(pauseAfter(run, step({ name: 'waitFor' }))).toBeUndefined();
  });
});
