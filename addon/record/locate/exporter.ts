import { MASK } from '../../trace/mask';
import type { ElementSummary, EventOf, TraceEvent } from '../../trace/events';
import { isToolingPackage } from '../../trace/tooling';
import type { Trace } from '../../trace/trace';
import { entryOf } from '../core/entry-of';
import type { Recording } from '../core/recording';
import { isSecretKey } from '../secrets/secrets';
import { LineCheck } from './line-check';
import type { Location, Locator } from './locator';
import { findCallbackLine } from './setter-callback';
import { Sleeps } from './sleeps';
import { typedAt } from './typed-text';

type Texts = Partial<
  Record<'before' | 'after' | 'action' | 'label' | 'error' | 'message' | 'url' | 'value' | 'target', string>
>;

const NOWHERE: Location = {};
const HARMLESS = /^(?:""|null|undefined|true|false|0)$/;

/** Whether this is Storybook's or Testing Library's own work, or a library's promise. Only its stack shows that. */
function isToolingWork(event: TraceEvent, { source, package: name }: Location, isAwaited: boolean): boolean {
  if (event.kind !== 'timer' && event.kind !== 'request' && event.kind !== 'task') return false;
  if (event.kind === 'task' && event.type === 'promise') return !source;
  return isToolingPackage(name) && (!source || (isAwaited && event.kind === 'timer' && !event.sleep));
}

/**
 * Drops inputs and timers that we recorded only as causes, if all they caused was tooling work. For example, Storybook
 * 9 and later watch the page's size and the mouse, and Vitest has timers running as a story begins.
 */
function withoutIdleCauses(placed: TraceEvent[], all: TraceEvent[], run: Recording): TraceEvent[] {
  if (placed.length === all.length) return placed;
  const causes = new Set(all.map(({ cause }) => cause));
  const needed = new Set<number | undefined>();
  const kept = placed.toReversed().filter((event) => {
    const { kind, id, cause } = event;
    const isOnlyCause = kind === 'input' || (kind === 'timer' && !run.siteOf(event));
    if (isOnlyCause && causes.has(id) && !needed.has(id)) return false;
    return needed.add(cause);
  });
  return kept.reverse();
}

/** Prepares a run's events for export: copies of the live events, with source locations added and secrets redacted. */
export class Exporter {
  /** Maps each omitted event to the cause that replaces it. */
  private readonly omitted = new Map<number, number | undefined>();
  private readonly names = new Map<number, string>();
  /** Maps the name that a component was recorded under to its name in the source. */
  private readonly trueNames = new Map<string, string>();
  private readonly sleeps: Sleeps;
  private readonly lineCheck = new LineCheck();
  private starters?: { length: number; all: Set<number> };
  private readonly secretStates = new Map<string, boolean>();

  constructor(
    private readonly run: Recording,
    private readonly locator: Locator,
  ) {
    this.sleeps = new Sleeps(run, locator);
  }

  /** The trace as it is at the moment of the call. */
  async trace(): Promise<Trace> {
    const head = this.head();
    const events = await this.events(this.run.events);
    const isNamed = (file: string): boolean => events.some((event) => 'source' in event && event.source?.file === file);
    const doubted = [...(this.locator.sources.untrusted ?? [])].filter(isNamed);
    const untrusted = [...new Set([...this.lineCheck.untrusted, ...doubted])];
    const pending = head.pending.filter((id) => !this.omitted.has(id));
    return { ...head, pending, events, ...(untrusted.length > 0 && { untrustedLines: untrusted }) };
  }

  head(): Omit<Trace, 'events'> {
    const { run } = this;
    return {
      version: 1,
      story: run.story,
      runner: run.runner,
      status: run.status,
      duration: run.now(),
      react: run.react,
      fakeTimers: run.fakeTimers,
      timeout: run.timeout,
      timedOut: run.timedOut,
      clockStoppedAt: run.clockStoppedAt,
      lastingAnimation: run.lastingAnimation,
      unobserved: [...run.unobserved],
      counts: { ...run.counts },
      cut: run.cut || undefined,
      pending: [...(run.pendingAtEnd ?? run.work)].flatMap(({ event }) =>
        event && event.id <= run.events.length ? [event.id] : [],
      ),
      findings: [],
      experiment: run.experiment,
    };
  }

  /** Starts finding source locations early, for a host that has to wait before it can ask for the trace. */
  prepare(): void {
    for (const event of this.run.events) void this.locateShown(event);
  }

  /** `live` must be sorted by id. */
  async events(live: readonly TraceEvent[]): Promise<TraceEvent[]> {
    const wanted = live.map((event) => this.locateShown(event));
    const copies = live.map((event) => ({ ...event }));
    const found = new Map<Promise<Location> | undefined, Location | undefined>();
    for (const location of new Set(wanted)) found.set(location, await location);

    const locations = wanted.map((location) => found.get(location) ?? NOWHERE);
    await this.sleeps.mark(copies, locations);
    await this.findCallbackLines(copies, locations);

    const placed = copies.filter((event, at) => this.place(event, locations[at]!));
    const kept = withoutIdleCauses(placed, copies, this.run);
    // We redact last, because some secrets are recognised only by the name of their state.
    for (const event of kept) this.finish(event);
    return kept;
  }

  private locate(event: TraceEvent): Promise<Location> | undefined {
    const site = this.run.siteOf(event);
    return site && this.locator.locate(event, site);
  }

  /** Skips most effects. We need an effect's line only when it passes a setter as a callback, was delayed or led to an error. */
  private locateShown(event: TraceEvent): Promise<Location> | undefined {
    if (event.kind === 'mount' && !this.startsWork(event)) return undefined;
    const isNeeded =
      event.kind !== 'effect' || this.run.delays.hasLateEffects?.(event.cause) || this.run.errorCauses.has(event.id);
    return isNeeded ? this.locate(event) : undefined;
  }

  /** Whether we need to know who wrote this component, to judge a check that came before the end of its work. */
  private startsWork({ instance }: EventOf<'mount'>): boolean {
    const { checks, events } = this.run;
    if (this.starters?.length !== events.length) {
      const work = checks.hasAny ? events.filter(({ kind }) => kind === 'effect') : [];
      this.starters = { length: events.length, all: new Set(work.map((one) => (one as EventOf<'effect'>).instance)) };
    }
    return this.starters.all.has(instance);
  }

  private async findCallbackLines(events: TraceEvent[], locations: Location[]): Promise<void> {
    const causeOf = ({ cause = 0 }: TraceEvent): TraceEvent | undefined => this.run.events[cause - 1];
    for (const [at, location] of locations.entries()) {
      if (!location.isCallback || events[at]!.kind !== 'update') continue;
      const ownCaller = await findCallbackLine(events[at]!, location.source, causeOf, (event) => this.locate(event));
      locations[at] = { ...location, ownCaller };
    }
  }

  private noteName(recorded: string | undefined, { componentFile }: Location): void {
    const other = recorded && this.run.otherNames.get(recorded);
    if (!other || !componentFile || this.trueNames.has(recorded)) return;
    const words = new Set(
      componentFile()
        .join(' ')
        .split(/[^\w$]+/),
    );
    const [name] = [recorded, other].filter((one) => words.has(one)).sort((a, b) => b.length - a.length);
    if (name) this.trueNames.set(recorded, name);
  }

  private place(event: TraceEvent, location: Location): boolean {
    if (event.cause !== undefined && this.omitted.has(event.cause)) event.cause = this.omitted.get(event.cause);
    if (isToolingWork(event, location, this.run.siteOf(event)?.awaits !== undefined)) {
      this.omitted.set(event.id, event.cause);
      return false;
    }
    const { source, calledFrom, via, ownCaller, package: name, promise, state, component } = location;
    const located = event as Location;
    if (source) located.source = source;
    if (name) located.package = name;
    if (state) located.state = state;
    if (location.callee) located.callee = location.callee;
    if (calledFrom && event.kind !== 'dropped') located.calledFrom = calledFrom;
    if (via && calledFrom && event.kind === 'step') located.via = via;
    if (ownCaller) located.ownCaller = ownCaller;
    if (promise) located.promise = promise;
    if (event.kind === 'step' && source && location.code) {
      this.lineCheck.add(event.name, source, location.code);
      if (event.type === 'user-event' && event.label.includes(MASK))
        this.run.secrets.addTyped(typedAt(location.code.lines(), source.line));
    }
    this.noteName(located.component, location);
    if (event.kind !== 'update' && event.kind !== 'dropped') return true;
    if (component && event.component === 'Anonymous') this.names.set(event.instance, component);
    if (state && this.isSecret(state)) {
      for (const field of ['before', 'after', 'action'] as const) {
        const preview = event[field];
        if (preview === undefined || HARMLESS.test(preview)) continue;
        this.run.secrets.addUnder(state, /^"([^\\]*?)["…]$/.exec(preview)?.[1]);
        event[field] = MASK;
      }
    }
    return true;
  }

  private isSecret(state: string): boolean {
    return entryOf(this.secretStates, state, () => isSecretKey(state));
  }

  private finish(event: TraceEvent): void {
    const { secrets } = this.run;
    // We spell out each field, since this runs for every event and V8 is slow to look up a variable key.
    const fields = event as Texts & { component?: string; instance?: number };
    if (fields.before) fields.before = secrets.redact(fields.before);
    if (fields.after) fields.after = secrets.redact(fields.after);
    if (fields.action) fields.action = secrets.redact(fields.action);
    if (fields.label) fields.label = secrets.redact(fields.label);
    if (fields.error) fields.error = secrets.redact(fields.error);
    if (fields.message) fields.message = secrets.redact(fields.message);
    if (fields.url) fields.url = secrets.redact(fields.url);
    if (fields.value) fields.value = secrets.redact(fields.value);
    if (fields.target) fields.target = secrets.redact(fields.target);
    if (this.trueNames.size && fields.component)
      fields.component = this.trueNames.get(fields.component) ?? fields.component;
    if (this.names.size && fields.instance !== undefined)
      fields.component = this.names.get(fields.instance) ?? fields.component;
    if (event.kind === 'step')
      event.checks &&= event.checks.map((check) => ({ ...check, name: check.name && secrets.redact(check.name) }));
    if (event.kind !== 'commit') return;
    event.shownTestIds &&= event.shownTestIds.map((id) => secrets.redact(id));
    event.hiddenTestIds &&= event.hiddenTestIds.map((id) => secrets.redact(id));
    if (!(event.shown ?? event.hidden)) return;
    const redact = (text: string | undefined): string | undefined => text && secrets.redact(text);
    const redactSummary = ({ text, role, name, portal }: ElementSummary): ElementSummary => ({
      text: redact(text),
      role,
      name: redact(name),
      portal,
    });
    event.shown &&= event.shown.map(redactSummary);
    event.hidden &&= event.hidden.map(redactSummary);
  }
}
