import type { RequestEvent } from '../../trace/events';
import type { Exchange, Ruling } from '../api';
import { clip, MAX_EXCHANGES, MAX_TEXT } from '../limits';
import { here, startedIn, UNKNOWN } from '../origin';
import { active, type Recording, type Work } from '../recording';
import { follow, leftoverOf, type RunKey, type Scope } from '../scope';
import type { Stack } from '../site';
import { digestOf } from './digest';
import { forgetOpen, keptBack, rememberOpen, unclaimed } from './open-requests';

const STORYBOOK_PATH = /\/(?:index|stories|project)\.json$|\.hot-update\.|^\/(?:@vite|__webpack|__vitest|sb-)/;

export interface RequestFacts {
  transport: RequestEvent['transport'];
  method: string;
  url: string;
  body: unknown;
  called: Stack;
}

function signal(): [Promise<void>, () => void] {
  let fire!: () => void;
  return [new Promise((resolve) => (fire = resolve)), fire];
}

/** A request from its start to its end, for both transports. */
export class LiveExchange implements Exchange {
  readonly event: RequestEvent;
  readonly method: string;
  readonly url: string;
  body: unknown;
  readonly arrived: Promise<void>;
  readonly ended: Promise<void>;
  readonly work: Work;
  /** The scope of the code that gets the answer. */
  readonly scope: Scope;
  readonly markArrived: () => void;
  private readonly markEnded: () => void;
  private readonly runKey: RunKey;

  constructor(run: Recording, parent: Scope, url: URL, { transport, method, body, called }: RequestFacts) {
    const bare = url.href.replace(/#.*/s, '');
    const shown = url.origin === location.origin && url.protocol !== 'blob:' ? url.pathname + url.search : bare;
    const site = { called, begun: parent.begun };
    url.searchParams.forEach((value, key) => run.secrets.addUnder(key, value));
    this.method = method.toUpperCase();
    this.url = bare;
    this.body = body;
    this.runKey = run.key;
    [this.arrived, this.markArrived] = signal();
    [this.ended, this.markEnded] = signal();
    const text = url.protocol === 'data:' ? clip(shown, 60) : clip(run.redact(shown.slice(0, 2 * MAX_TEXT)), MAX_TEXT);
    const event = run.add(
      'request',
      { ...startedIn(parent), transport, method: this.method, url: text, digest: digestOf(body) },
      site,
    );
    this.event = event;
    this.work = { event, repeating: parent.repeating };
    const { lineage } = run.key;
    const label = `${event.method} ${event.url}`;
    this.scope = follow(parent, {
      owner: parent.owner === 'play' ? 'play' : 'app',
      run: run.key,
      cause: () => event,
      deferrals: undefined,
      leftover: leftoverOf(parent, { lineage, work: 'request', label, component: event.component, site }),
    });
    run.work.add(this.work);
    rememberOpen(this);
    if (run.exchanges.push(this) > MAX_EXCHANGES) run.exchanges.shift();
  }

  private get run(): Recording | undefined {
    return active.run?.key === this.runKey ? active.run : undefined;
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
    forgetOpen(this);
    this.run?.work.delete(this.work);
    this.change({ end: this.run?.now(), outcome, status });
    this.markArrived();
    this.markEnded();
  }

  /** What the run's gates make of it. With several, the answer waits for all, and the first to refuse it wins. */
  askGates(): Ruling | Promise<Ruling> {
    const rulings = [...(this.run?.gates ?? [])].map((gate) => gate(this) ?? 'deliver');
    const refusal = (settled: Ruling[]): Ruling => settled.find((ruling) => ruling !== 'deliver') ?? 'deliver';
    const atOnce = refusal(rulings.filter((ruling): ruling is Ruling => !(ruling instanceof Promise)));
    if (atOnce !== 'deliver') return atOnce;
    unclaimed.add(this);
    if (!rulings.some((ruling) => ruling instanceof Promise)) return 'deliver';
    return new Promise((rule) => {
      keptBack.set(this, rule);
      void Promise.all(rulings).then((settled) => (keptBack.delete(this), rule(refusal(settled))));
    });
  }
}

/** Starts recording a request, unless it is Storybook's or MSW's own. */
export function startExchange(run: Recording, facts: RequestFacts): LiveExchange | undefined {
  const scope = here();
  if (scope.stale || scope.owner === 'msw' || (scope.owner === 'tool' && !scope.step)) return undefined;
  let url: URL;
  try {
    url = new URL(facts.url, document.baseURI);
  } catch {
    // The browser reports a malformed URL to the application itself.
    return undefined;
  }
  if (scope === UNKNOWN && url.origin === location.origin && STORYBOOK_PATH.test(url.pathname)) return undefined;
  return new LiveExchange(run, scope, url, facts);
}
