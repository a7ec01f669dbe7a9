import { currentContext } from '../record/core/causes';
import { POLL, waitForIdle } from '../record/core/idle';
import type { AppRequest, Interceptor, Decision } from '../record/core/request';
import type { Context } from '../record/core/context';
import type { Work } from '../record/core/work';
import { formatMs } from '../trace/describe';
import { madeRequest, type MadeRequest } from './made-request';
import { matcherFor, type RequestPattern } from './request-pattern';
import { asyncCall, checkDuration, DEFAULT_TIMEOUT, untilTimeout, type Tools } from './toolkit-call';

interface Releasable {
  /** Lets the response through. Resolves once the application has read it and React has rendered. */
  release(): Promise<void>;
  /** Gives the application a network error instead of the response. */
  fail(): Promise<void>;
}

export interface HeldRequest extends Omit<MadeRequest, 'status'>, Releasable {}

/** `release()` and `fail()` wait for the first matching request, apply to all held requests, and end the hold. */
export interface Hold extends Releasable {
  /** Resolves to the requests that are still held, oldest first, once there are `count` of them. */
  waiting(count?: number, options?: { timeout?: number }): Promise<HeldRequest[]>;
}

interface Kept {
  made: AppRequest;
  decide(decision: Decision): void;
}

/** Whether the work is part of handling a response: reading the body, or a library's 0 ms notification timer. */
const isResponseHandling = ({ event, call }: Work): boolean =>
  call !== undefined || (event?.kind === 'timer' && event.type === 'timeout' && event.delay === 0);

/** On a docs page nothing is held. */
export const IDLE_HOLD: Hold = { release: async () => {}, fail: async () => {}, waiting: async () => [] };

export function startHold(pattern: RequestPattern, tools: Tools): Hold {
  const { recorder, run } = tools;
  const matches = matcherFor(pattern, document.baseURI);
  const kept = new Set<Kept>();
  let everHeld = 0;

  const interceptor: Interceptor = (made) => {
    if (!matches(made)) return undefined;
    made.setHeld(true);
    everHeld++;
    return new Promise((decide) => kept.add({ made, decide }));
  };
  run.interceptors.add(interceptor);

  const until = (timeout: number, isDone: () => boolean): Promise<boolean> =>
    untilTimeout(tools, timeout, async (deadline) => {
      while (!isDone() && run.now() < deadline && recorder.run === run) {
        await recorder.natives.sleep(POLL);
      }
      return isDone();
    });

  function tooFew(name: string, count: number, timeout: number): Error {
    const seen = [...new Set(run.requests.map(({ event }) => `${event.method} ${event.url}`))].slice(0, 10);
    const early = run.requests.some((made) => matches(made) && !made.event.held);
    const hint = early
      ? 'A matching request began before the hold did: call network.hold() earlier, in beforeEach for a request made on mount.'
      : `The requests so far: ${seen.join(', ') || 'none'}.`;
    return new Error(
      `${name}() waited ${formatMs(timeout)} for ${count} held request(s) to ${String(pattern)}, and has ${kept.size}. ${hint}`,
    );
  }

  function checkStory(name: string): void {
    if (recorder.run !== run)
      throw new Error(`${name}() was called on a hold of an earlier story or test. Call network.hold() in each.`);
  }

  async function stopHolding(name: string, decision: Decision, requests: Kept[], step: Context): Promise<void> {
    for (const request of requests) {
      kept.delete(request);
      request.made.setHeld(false);
      request.decide(decision);
    }
    const unanswered = (): Kept | undefined => requests.find(({ made }) => made.event.end === undefined);
    if (!(await recorder.contexts.within(step, () => until(DEFAULT_TIMEOUT, () => !unanswered())))) {
      const { method, url } = unanswered()!.made.event;
      throw new Error(
        `${name}() let ${method} ${url} go, but no response came in ${formatMs(DEFAULT_TIMEOUT)}. Its handler or another hold keeps it back.`,
      );
    }
    // Inside `act`, React renders only when the scope ends.
    const deadline = run.now() + (run.acts.length ? 0 : DEFAULT_TIMEOUT);
    await waitForIdle(recorder, run, deadline, { awaited: isResponseHandling, resources: false });
  }

  const releasable = (end: (name: string, decision: Decision) => Promise<void>, subject: unknown): Releasable => {
    const call = (name: string, decision: Decision) => async (): Promise<void> => {
      checkStory(name);
      await asyncCall(name, [subject], () => end(name, decision), DEFAULT_TIMEOUT);
    };
    return { release: call('held.release', 'deliver'), fail: call('held.fail', 'fail') };
  };

  function heldRequest(request: Kept): HeldRequest {
    const { method, url, query, body } = madeRequest(request.made);
    const end = async (name: string, decision: Decision): Promise<void> => {
      if (!kept.has(request))
        throw new Error(`${name}(): ${method} ${request.made.event.url} has been let go already.`);
      await stopHolding(name, decision, [request], currentContext(recorder));
    };
    return { method, url, query, body, ...releasable(end, `${method} ${url}`) };
  }

  async function endHold(name: string, decision: Decision): Promise<void> {
    const step = currentContext(recorder);
    if (!run.interceptors.has(interceptor))
      throw new Error(`${name}(): this hold has ended already. Call network.hold() again to hold more.`);
    if (!(await until(DEFAULT_TIMEOUT, () => everHeld > 0))) throw tooFew(name, 1, DEFAULT_TIMEOUT);
    run.interceptors.delete(interceptor);
    await stopHolding(name, decision, [...kept], step);
  }

  return {
    ...releasable(endHold, pattern),
    async waiting(count = 1, { timeout = DEFAULT_TIMEOUT } = {}) {
      checkStory('held.waiting');
      checkDuration("held.waiting()'s timeout", timeout);
      if (!Number.isInteger(count) || count < 0)
        throw new TypeError(`held.waiting() takes a number of requests, not ${String(count)}.`);
      const wait = async (): Promise<void> => {
        if (!(await until(timeout, () => kept.size >= count))) throw tooFew('held.waiting', count, timeout);
      };
      await asyncCall('held.waiting', [count], wait, timeout);
      return [...kept].map(heldRequest);
    },
  };
}
