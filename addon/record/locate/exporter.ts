import { MASK } from '../../trace/mask';
import type { ElementSummary, TraceEvent } from '../../trace/events';
import { isToolingPackage } from '../../trace/tooling';
import type { Trace } from '../../trace/trace';
import type { Recording } from '../core/recording';
import { isSecretKey } from '../core/secrets';
import type { Awaiter } from './awaiter';
import type { Location, Locator } from './locator';

const TEXT_FIELDS = ['before', 'after', 'action', 'label', 'error', 'message', 'url', 'value', 'target'];
const HARMLESS = /^(?:""|null|undefined|true|false|0)$/;

/** Work of Storybook's or a Testing Library's own that only its stack gives away. */
function isToolingWork(event: TraceEvent, { source, package: name }: Location, isAwaited: boolean): boolean {
  if (event.kind !== 'timer' && event.kind !== 'request' && event.kind !== 'task') return false;
  return isToolingPackage(name) && (!source || (isAwaited && event.kind === 'timer' && !event.sleep));
}

/**
 * Storybook 9 and later watch the page's size and the mouse, and Vitest has timers running as a story begins.
 * What was recorded only for what came of it is left out too, if that was nothing but such work.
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

/** Makes the events of a run fit to leave the page: located, redacted, and apart from the live ones. */
export class Exporter {
  /** The events that are left out, each with the cause that takes its place. */
  private readonly omitted = new Map<number, number | undefined>();
  private readonly names = new Map<number, string>();
  /** By the name that a component was recorded under: the one that its source has. */
  private readonly trueNames = new Map<string, string>();
  /** The story's file, and those that its steps come from. */
  private readonly testFiles = new Set<string>();
  private readonly secretStates = new Map<string, boolean>();

  constructor(
    private readonly run: Recording,
    private readonly locator: Locator,
  ) {}

  /** The trace as it is at the moment of the call. */
  async trace(): Promise<Trace> {
    const head = this.head();
    const events = await this.events(this.run.events);
    return { ...head, pending: head.pending.filter((id) => !this.omitted.has(id)), events };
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

  /** `live` is in the order of ids. */
  async events(live: readonly TraceEvent[]): Promise<TraceEvent[]> {
    const copies = live.map((event) => ({ ...event }));
    const wanted = live.map((event) => {
      const site = this.run.siteOf(event);
      return site && this.locator.locate(event, site);
    });
    const found = new Map<Promise<Location> | undefined, Location | undefined>();
    for (const location of new Set(wanted)) found.set(location, await location);

    const locations = wanted.map((location) => found.get(location) ?? {});
    await this.findSleeps(copies, locations);

    const placed = copies.filter((event, at) => this.place(event, locations[at]!));
    const kept = withoutIdleCauses(placed, copies, this.run);
    // Only now are all secrets known, since some are known by their state's name.
    for (const event of kept) this.finish(event);
    return kept;
  }

  /** The recorder has seen that something awaits a timer of play's, but only the source tells whether play does. */
  private async findSleeps(events: TraceEvent[], locations: Location[]): Promise<void> {
    const { run, testFiles } = this;
    if (run.testFile) testFiles.add(run.testFile);
    events.forEach(
      ({ kind }, at) => kind === 'step' && locations[at]!.source && testFiles.add(locations[at]!.source.file),
    );
    for (const [at, event] of events.entries()) {
      const site = event.kind === 'timer' ? run.siteOf(event) : undefined;
      if (event.kind !== 'timer' || !site?.awaits) continue;
      const { direct, isTests } = await this.locator
        .awaiterOf(site, testFiles)
        .catch((): Awaiter => ({ isTests: false }));
      if (isTests && (event.sleep || locations[at]!.promise)) event.awaited = true;
      if (!direct) delete event.sleep;
      // The line that calls a `sleep` function says more than the line inside it.
      else if (event.sleep) locations[at] = { source: { file: direct.file, line: direct.line }, promise: true };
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
    const { source, calledFrom, package: name, promise, state, component } = location;
    const located = event as Location;
    if (source) located.source = source;
    if (name) located.package = name;
    if (state) located.state = state;
    if (calledFrom && event.kind !== 'dropped' && event.kind !== 'leak' && event.kind !== 'act')
      located.calledFrom = calledFrom;
    if (promise) located.promise = promise;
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
    if (!this.secretStates.has(state)) this.secretStates.set(state, isSecretKey(state));
    return this.secretStates.get(state)!;
  }

  private finish(event: TraceEvent): void {
    const fields = event as unknown as Record<string, unknown>;
    const redact = (text: string | undefined): string | undefined => text && this.run.redact(text);
    for (const key of TEXT_FIELDS) {
      if (typeof fields[key] === 'string') fields[key] = redact(fields[key]);
    }
    if (typeof fields.component === 'string')
      fields.component = this.trueNames.get(fields.component) ?? fields.component;
    if (this.names.size && typeof fields.instance === 'number')
      fields.component = this.names.get(fields.instance) ?? fields.component;
    if (event.kind !== 'commit') return;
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
