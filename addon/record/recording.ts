import type { EventKind, EventOf, Story, TraceEvent } from '../trace/events';
import type { Trace } from '../trace/trace';
import { noVerdicts } from '../trace/verdict';
import { actFlag } from './act-flag';
import type { Exchange, Run, RunEvents, VirtualTimers } from './api';
import { MAX_EVENTS } from './limits';
import { natives } from './natives';
import { previewValue } from './preview-value';
import { scopes, TOOLING, type Leftover, type Lineage, type RunKey, type Scope } from './scope';
import { Secrets } from './secrets';
import type { Site } from './site';

/** Something that the story has started and that has not ended. */
export interface Work {
  event?: EventOf<'timer' | 'request'>;
  /** For work that has no event: the browser's function, such as `Response.json()`. */
  call?: string;
  /** The earliest that it can end. */
  due?: number;
  repeating?: boolean;
  held?: boolean;
  /** Moves a real timer to the run's virtual timers. */
  virtualize?: () => void;
}

type Listeners = { [Name in keyof RunEvents]: Set<(payload: RunEvents[Name]) => void> };

/** The state of one run, which the probes write. */
export class Recording implements Run {
  readonly id = Math.random().toString(36).slice(2);
  readonly key: RunKey;
  readonly story: Story;
  readonly events: TraceEvent[] = [];
  /** In step with `events`. */
  private readonly sites: (Site | undefined)[] = [];
  readonly exchanges: Exchange[] = [];
  readonly gates: Run['gates'] = new Set();
  readonly pauses: Run['pauses'] = new Set();
  readonly secrets = new Secrets();
  readonly counts = noVerdicts();
  readonly unobserved: Trace['unobserved'] = [];
  readonly failedProbes = new Set<string>();
  readonly work = new Set<Work>();
  /** The open steps under which an update is `awaited`, oldest first. */
  readonly waits: EventOf<'step'>[] = [];
  /** The open `act` scopes, outermost first. */
  readonly acts: (() => EventOf<'act'>)[] = [];
  readonly leaks = new WeakMap<Leftover, Scope>();
  /** Awaited before the next story starts. */
  readonly cleanUps: (() => Promise<unknown>)[] = [];

  play: 'not-started' | 'running' | 'over' = 'not-started';
  status: Trace['status'] = 'running';
  /** The settle window has closed. */
  closed = false;
  /** React has committed this story. Until then an earlier one may still be on screen. */
  mounted = false;
  /** Storybook is rendering the story, perhaps again. */
  rendering?: EventOf<'phase'>;
  /** Storybook is running the loaders and `beforeEach` again, because args or globals changed. */
  reloading = false;
  /** Where the story's own code goes on after a step. */
  storyScope: Scope;
  /** How many steps the Interactions debugger keeps from starting. */
  paused = 0;
  readonly flagAtStart = actFlag();
  /** The act flag as the last wait left it. */
  restingFlag: unknown;
  react?: string;
  cut = 0;
  experiment?: string;
  virtualTimers?: VirtualTimers;
  grace?: Run['grace'];
  /** The trace up to now, with source lines and names. */
  traceSoFar?: () => Promise<Trace>;

  private readonly began = natives.now();
  private lastId = 0;
  private readonly listeners: Listeners = {
    event: new Set(),
    change: new Set(),
    commit: new Set(),
    close: new Set(),
    end: new Set(),
  };

  constructor(lineage: Lineage) {
    this.key = { lineage };
    this.story = lineage.story;
    this.storyScope = { owner: 'play', run: this.key };
  }

  now(): number {
    return Math.round((natives.now() - this.began) * 10) / 10;
  }

  add<Kind extends EventKind>(
    kind: Kind,
    fields: Omit<EventOf<Kind>, 'kind' | 'id' | 'at'> & { at?: number },
    site?: Site,
  ): EventOf<Kind> {
    const event = { kind, id: ++this.lastId, at: fields.at ?? this.now(), ...fields } as unknown as EventOf<Kind>;
    if (event.id > MAX_EVENTS) {
      this.cut++;
      return event;
    }
    this.events.push(event);
    this.sites.push(site);
    this.emit('event', event);
    this.emit('change', event);
    return event;
  }

  siteOf({ id }: TraceEvent): Site | undefined {
    return this.sites[id - 1];
  }

  change<Changed extends TraceEvent>(event: Changed, fields: Partial<Changed>): void {
    Object.assign(event, fields);
    if (event.id <= MAX_EVENTS) this.emit('change', event);
  }

  preview(value: unknown, key?: string): string {
    return previewValue(value, this.secrets, key);
  }

  redact(text: string): string {
    return this.secrets.redact(text);
  }

  cannotObserve(reason: string, fix: string): void {
    if (!this.unobserved.some((known) => known.reason === reason)) this.unobserved.push({ reason, fix });
  }

  reportFault(part: string, error: unknown): void {
    this.cannotObserve(
      `The addon's ${part} failed and was switched off for this story: ${String(error)}`,
      'This is a bug in storybook-addon-act-timeline: please report it. `disable: true` leaves the story out.',
    );
  }

  on<Name extends keyof RunEvents>(name: Name, listener: (payload: RunEvents[Name]) => void): () => void {
    this.listeners[name].add(listener);
    return () => void this.listeners[name].delete(listener);
  }

  emit<Name extends keyof RunEvents>(name: Name, payload: RunEvents[Name]): void {
    if (this.listeners[name].size === 0) return;
    for (const listener of this.listeners[name]) {
      try {
        scopes.during(TOOLING, () => listener(payload));
      } catch (error) {
        this.listeners[name].delete(listener);
        this.reportFault(`${name} listener`, error);
      }
    }
  }
}

/** The run that the probes write to. */
export const active: { run: Recording | undefined } = { run: undefined };

/** Runs a probe's own code, if a story is being recorded. An exception switches the probe off and spares the story. */
export function observe<Result>(probe: string, work: (run: Recording) => Result): Result | undefined {
  const { run } = active;
  if (!run || run.failedProbes.has(probe)) return undefined;
  try {
    return work(run);
  } catch (error) {
    run.failedProbes.add(probe);
    run.reportFault(`${probe} probe`, error);
    return undefined;
  }
}
