import type { RequestEvent } from '../../trace/events';
import { isToolingPath } from '../../trace/tooling';
import { currentContext } from '../core/causes';
import { follow, leftoverOf, startedIn, type Context, type RunKey } from '../core/context';
import { clip, MAX_REQUESTS, MAX_TEXT } from '../core/limits';
import { withRequest } from '../core/loops';
import type { Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import type { AppRequest, Decision } from '../core/request';
import type { Rewrite } from '../core/rewrite-body';
import type { Stack } from '../core/site';
import type { Work } from '../core/work';
import { hashBody } from './body-hash';
import { hasErrors, operationOf } from './graphql';

interface RequestFacts {
  transport: RequestEvent['transport'];
  method: string;
  url: string;
  body: unknown;
  called: Stack;
}

/** We read `document.URL` because tests replace `location`. */
const pageUrl = (): URL => new URL(document.URL);

function signal(): [Promise<void>, () => void] {
  let fire!: () => void;
  return [new Promise((resolve) => (fire = resolve)), fire];
}

/** Follows a `fetch` or XMLHttpRequest from its start to its end. */
export class LiveRequest implements AppRequest {
  readonly event: RequestEvent;
  readonly method: string;
  readonly url: string;
  body: unknown;
  readonly arrived: Promise<void>;
  readonly ended: Promise<void>;
  readonly work: Work;
  /** The context of the code that gets the response. */
  readonly context: Context;
  isInFirstTask: boolean;
  isKeptFromServer?: boolean;
  rewrite?: Rewrite;
  readonly markArrived: () => void;
  private readonly markEnded: () => void;
  private readonly runKey: RunKey;

  constructor(
    private readonly recorder: Recorder,
    run: Recording,
    parent: Context,
    url: URL,
    { transport, method, body, called }: RequestFacts,
  ) {
    const bare = url.href.replace(/#.*/s, '');
    const shown = url.origin === pageUrl().origin && url.protocol !== 'blob:' ? url.pathname + url.search : bare;
    const site = { called, begun: parent.begun };
    url.searchParams.forEach((value, key) => run.secrets.addUnder(key, value));
    this.method = method.toUpperCase();
    this.url = bare;
    this.body = body;
    this.runKey = run.key;
    [this.arrived, this.markArrived] = signal();
    [this.ended, this.markEnded] = signal();
    const text = url.protocol === 'data:' ? clip(shown, 60) : clip(run.redact(shown.slice(0, 2 * MAX_TEXT)), MAX_TEXT);
    const digest = hashBody(body);
    const { chain, repeats } = withRequest(parent.chain, `${this.method} ${bare} ${digest}`);
    const event = run.add(
      'request',
      {
        ...startedIn(parent),
        transport,
        method: this.method,
        url: text,
        operation: operationOf(url, body),
        digest,
        repeats: repeats || undefined,
      },
      site,
    );
    this.event = event;
    this.work = { event, repeating: parent.repeating };
    const { mount } = run.key;
    const label = `${event.method} ${event.url}`;
    this.context = follow(parent, {
      owner: parent.owner === 'play' ? 'play' : 'app',
      run: run.key,
      cause: () => event,
      chain,
      response: { request: event.id },
      leftover: leftoverOf(parent, {
        mount,
        work: 'request',
        label,
        component: event.component,
        site,
        secrets: run.secrets,
      }),
    });
    run.work.add(this.work);
    this.isInFirstTask = run.runner !== undefined;
    if (run.runner) recorder.natives.afterMicrotasks(() => (this.isInFirstTask = false));
    recorder.openRequests.add(this);
    if (run.requests.push(this) > MAX_REQUESTS) run.requests.shift();
  }

  private get run(): Recording | undefined {
    return this.recorder.run?.key === this.runKey ? this.recorder.run : undefined;
  }

  change(fields: Partial<RequestEvent>): void {
    this.run?.change(this.event, fields);
  }

  setHeld(held: boolean): void {
    this.work.held = held;
    if (held && this.event.end === undefined) this.change({ held });
  }

  end(outcome: NonNullable<RequestEvent['outcome']>, status?: number): void {
    if (this.event.end !== undefined) return;
    if (this.recorder.openRequests.unclaimed.has(this))
      this.recorder.askLibraries((library) => library.unclaimed?.(this, outcome));
    this.recorder.openRequests.delete(this);
    this.run?.work.delete(this.work);
    // Reading the body takes a moment, during which a later request can still finish.
    this.context.response!.isOvertaken = this.run?.requests.at(-1) !== this;
    this.change({ end: this.run?.now(), outcome, status });
    if (this.isInFirstTask && !this.event.msw) this.change({ atOnce: true });
    this.markArrived();
    this.markEnded();
  }

  /** Asks the run's interceptors what to do. The response waits for all of them, and the first refusal wins. */
  intercept(): Decision | Promise<Decision> {
    const decisions = [...(this.run?.interceptors ?? [])].map((interceptor) => interceptor(this) ?? 'deliver');
    const refusal = (settled: Decision[]): Decision => settled.find((decision) => decision !== 'deliver') ?? 'deliver';
    const atOnce = refusal(decisions.filter((decision): decision is Decision => !(decision instanceof Promise)));
    if (atOnce !== 'deliver') return atOnce;
    const { unclaimed, keptBack } = this.recorder.openRequests;
    unclaimed.add(this);
    if (!decisions.some((decision) => decision instanceof Promise)) return 'deliver';
    return new Promise((resolve) => {
      const decide = (decision: Decision): void =>
        resolve(decision === 'deliver' && this.isKeptFromServer ? 'fail' : decision);
      keptBack.set(this, decide);
      void Promise.all(decisions).then((settled) => (keptBack.delete(this), decide(refusal(settled))));
    });
  }
}

/** Records the body that the application read from the response that this context is handling. */
export function noteBody(recorder: Recorder, { response, run: key }: Context, body: unknown): void {
  if (response?.isOvertaken) response.body ??= body;
  recorder.observe('network', (run) => {
    const event = run.key === key ? run.events[(response?.request ?? 0) - 1] : undefined;
    if (event?.kind === 'request' && !event.graphqlErrors && hasErrors(body))
      run.change(event, { graphqlErrors: true });
  });
}

/** Starts recording a request, unless tooling or a mock sent it. */
export function startRequest(recorder: Recorder, run: Recording, facts: RequestFacts): LiveRequest | undefined {
  const context = currentContext(recorder);
  context.onSend?.(facts.method, facts.url);
  if (context.stale || context.owner === 'mock' || (context.owner === 'tool' && !context.step)) return undefined;
  let url: URL;
  try {
    url = new URL(facts.url, document.baseURI);
  } catch {
    // The browser reports a malformed URL to the application itself.
    return undefined;
  }
  const inFolder = url.pathname.replace(pageUrl().pathname.replace(/[^/]*$/, ''), '/');
  if (context.unknown && url.origin === pageUrl().origin && isToolingPath(inFolder)) return undefined;
  return new LiveRequest(recorder, run, context, url, facts);
}
