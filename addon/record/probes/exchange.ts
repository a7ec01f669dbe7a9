import type { RequestEvent } from '../../trace/events';
import type { Exchange, Ruling } from '../api';
import { clip, MAX_BODY, MAX_EXCHANGES, MAX_TEXT } from '../limits';
import { natives } from '../natives';
import { here, startedIn, UNKNOWN } from '../origin';
import { active, type Recording, type Work } from '../recording';
import { follow, type RunKey, type Scope } from '../scope';
import type { Stack } from '../site';

const STORYBOOK_PATH = /\/(?:index|stories|project)\.json$|\.hot-update\.|^\/(?:@vite|__webpack|__vitest|sb-)/;

export interface RequestFacts {
  transport: RequestEvent['transport'];
  method: string;
  url: string;
  body: unknown;
  called: Stack;
}

const SALT = Math.random() * 2 ** 32;

export function digestOf(body: unknown): string | undefined {
  if (typeof body !== 'string' && !(body instanceof URLSearchParams)) return undefined;
  const text = String(body);
  let hash = SALT ^ text.length;
  for (let at = Math.min(text.length, MAX_BODY); at--;) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  return (hash >>> 0).toString(36);
}

const MAX_UNFINISHED = 10;
/** The latest requests that have not ended, of this story and earlier ones. */
const unfinished = new Set<LiveExchange>();

/** A request that an earlier story left open can be why this one failed: a shared cache is still waiting for it. */
export function recordUnfinished(run: Recording): void {
  for (const { scope } of unfinished) {
    const { leftover } = scope;
    if (!leftover || leftover.lineage === run.key.lineage || run.leaks.has(leftover)) continue;
    const { lineage, label, component, site } = leftover;
    run.add('leak', { at: 0, story: lineage.story, work: 'request', label, component }, site);
  }
}

const keptBack = new Map<LiveExchange, (ruling: Ruling) => void>();
const LET_GO_TIMEOUT = 250;

/**
 * Lets the answers that gates still keep back through, unrecorded, before the story unmounts. Left open, they would
 * hang later stories: a shared cache waits for them, and React holds all transitions while any action is running.
 */
export async function letAllGo(): Promise<void> {
  if (keptBack.size === 0) return;
  const ended = [...keptBack].map(([exchange, rule]) => {
    Object.assign(exchange.scope, { leftover: undefined, stale: true });
    rule('deliver');
    return exchange.ended;
  });
  keptBack.clear();
  await Promise.race([Promise.all(ended), new Promise<void>((resolve) => natives.setTimeout(resolve, LET_GO_TIMEOUT))]);
  // For the body, and for React.
  await new Promise<void>((resolve) => natives.setTimeout(resolve, 5));
}

function signal(): [Promise<void>, () => void] {
  let fire!: () => void;
  return [new Promise((resolve) => (fire = resolve)), fire];
}

/** The requests that have gone out and that no service worker has asked the page about yet. */
export const unclaimed = new Set<LiveExchange>();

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
    this.scope = follow(parent, {
      owner: parent.owner === 'play' ? 'play' : 'app',
      run: run.key,
      cause: () => event,
      leftover:
        parent.leftover && parent.leftover.lineage !== lineage
          ? parent.leftover
          : { lineage, work: 'request', label: `${event.method} ${event.url}`, component: event.component, site },
    });
    run.work.add(this.work);
    if (unfinished.add(this).size > MAX_UNFINISHED) unfinished.delete(unfinished.values().next().value!);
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
    unclaimed.delete(this);
    unfinished.delete(this);
    keptBack.delete(this);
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
