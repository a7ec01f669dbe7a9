import type { EventKind, EventOf, Story, TraceEvent } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { noVerdicts, type Verdict } from '../../trace/verdict';
import { actFlag } from './act-flag';
import type { AsyncContext } from './async-context';
import { Checks } from './checks';
import { TOOLING, type Context, type Leftover, type Mount, type RunKey } from './context';
import type { Delays } from './delays';
import { MAX_EVENTS } from './limits';
import type { Natives } from './natives';
import { previewValue } from './preview-value';
import type { AppRequest, CallInterceptor, Interceptor } from './request';
import { SecretFields } from '../secrets/secret-fields';
import { Secrets } from '../secrets/secrets';
import type { Site } from './site';
import type { Stop } from './stop';
import type { Work } from './work';

/** Takes over the application's timers. Returns the function that cancels one. */
type VirtualTimers = (
  type: EventOf<'timer'>['type'],
  delay: number,
  fire: (time: number) => void,
  work: Work,
) => () => void;

interface StateValue {
  component: string;
  hook: number;
  value: unknown;
}

export interface RunEvents {
  /** An event was added or has changed. Source lines and state names are not on it yet. */
  change: TraceEvent;
  /** The timer has been passed to the platform, and has started to count down. */
  armed: EventOf<'timer'>;
  /** A component has mounted with this value from a store or a reducer. */
  initial: StateValue & { subscribe?: unknown; getSnapshot?: () => unknown };
  /** An update of such a value has been committed. */
  value: StateValue & { before: unknown; update: EventOf<'update'>; context: Context };
  /** React has committed, and the DOM shows it. */
  commit: EventOf<'commit'>;
  /** The settle window has closed. Recording continues. */
  close: undefined;
  /** The story has been removed or is restarting, so listeners should undo everything. */
  end: undefined;
}

type Listeners = { [Name in keyof RunEvents]: Set<(payload: RunEvents[Name]) => void> };

// A test may have mocked `Math.random` by the time that a run begins.
const { random } = Math;

/** The state of one run, which the probes write. */
export class Recording {
  readonly id = random().toString(36).slice(2);
  readonly key: RunKey;
  readonly story: Story;
  /** The raw events. They lack source lines, state names and the last pass of redaction. */
  readonly events: TraceEvent[] = [];
  /** Has the same indexes as `events`. */
  private readonly sites: (Site | undefined)[] = [];
  readonly requests: AppRequest[] = [];
  readonly interceptors = new Set<Interceptor>();
  readonly callInterceptors = new Set<CallInterceptor>();
  readonly delays: Delays = { pauses: new Set(), extendTimeout: new Set(), postpone: {} };
  /** The step that returned each promise. We use it to detect an assertion on a promise that was not awaited. */
  readonly stepOfPromise = new WeakMap<object, EventOf<'step'>>();
  /** The steps whose promise has no subscriber. Filled only if the host can detect that. */
  readonly unawaited = new Set<EventOf<'step'>>();
  /** The ids of the events that have caused an error. */
  readonly errorCauses = new Set<number | undefined>();
  /** The latest elements that queries have found. */
  readonly found: { element: Element; step: EventOf<'step'> }[] = [];
  readonly checks = new Checks();
  /** Called with what a wait resolves to. */
  readonly afterStep = new WeakMap<EventOf<'step'>, (value: unknown) => void>();
  readonly secrets = new Secrets();
  readonly secretFields = new SecretFields();
  readonly counts = noVerdicts();
  readonly unobserved: Trace['unobserved'] = [];
  /** Alternative names for components, in case a bundler has added a number to a name. */
  readonly otherNames = new Map<string, string>();
  readonly failedProbes = new Set<string>();
  readonly work = new Set<Work>();
  /** The open steps that make an update `awaited`, oldest first. */
  readonly waits: EventOf<'step'>[] = [];
  /** The open `act` scopes, outermost first. */
  readonly acts: (() => EventOf<'act'>)[] = [];
  readonly leaks = new WeakMap<Leftover, Context>();
  /** Callbacks that add final details to the trace as the settle window closes. */
  readonly beforeClose: (() => unknown)[] = [];
  /** Awaited before the next story starts. */
  readonly cleanUps: (() => Promise<unknown>)[] = [];

  play: 'not-started' | 'running' | 'over' = 'not-started';
  status: Trace['status'] = 'running';
  /** The settle window has closed. */
  closed = false;
  /** React has committed this story. Until then, an earlier story may still be on screen. */
  mounted = false;
  /** Set while the host renders or rerenders the story. */
  rendering?: EventOf<'phase'>;
  /** The host is running the loaders and `beforeEach` again, because args or globals changed. */
  reloading = false;
  /** The host may have paused the page's animations for its own hooks, and will resume them afterwards. */
  hostPausesAnimations = false;
  /** The context in which the story's own code continues after a step. */
  storyContext: Context;
  /** How many steps are on the call stack. */
  runningSteps = 0;
  /** How many steps the Interactions debugger keeps from starting. */
  paused = 0;
  readonly flagAtStart = actFlag();
  /** The value of the act flag when the last wait ended. */
  restingFlag: unknown;
  react?: string;
  cut = 0;
  /** The id of the latest `unmount` event. */
  lastUnmount = 0;
  /** The file of the story or the test, if the host knows it. */
  testFile?: string;
  /** See `Trace.runner`. */
  runner?: Trace['runner'];
  /** Lets the host decide the verdict for an update outside `act`. */
  verdict?: () => Verdict;
  /** The work that was pending when the test ended, for hosts that keep recording during the test's cleanup. */
  pendingAtEnd?: Work[];
  /** See `Trace.experiment`. */
  experiment?: string;
  virtualTimers?: VirtualTimers;
  /** Only in a trial. */
  stop?: Stop;
  /** Whether the runner is loading a module for the test, where the host can tell. */
  isImporting?: () => boolean;
  /** Whether the running code is a timer's callback, or the rest of a test function that has returned, and so no hook. */
  isLeftRunning?: () => boolean;
  fakeTimers?: true;
  /** When the runner's fake clock was last advanced. */
  clockMovedAt = 0;
  /** These are as in `Trace`. */
  clockStoppedAt?: number;
  timedOut?: Trace['timedOut'];
  timeout?: number;
  /** What was passed to `expect` in the latest assertion that failed. */
  failedSubject?: unknown;
  lastingAnimation?: true;
  /** Each commit lists all that it shows and hides, and not only the first few elements. */
  listsWholeScreen?: true;
  /** The trace up to now, with source lines and names. */
  traceSoFar?: () => Promise<Trace>;

  private readonly began: number;
  private lastId = 0;
  private readonly listeners: Listeners = {
    change: new Set(),
    armed: new Set(),
    initial: new Set(),
    value: new Set(),
    commit: new Set(),
    close: new Set(),
    end: new Set(),
  };

  constructor(
    mount: Mount,
    readonly canvas: Element,
    private readonly natives: Natives,
    private readonly contexts: AsyncContext<Context>,
  ) {
    this.began = natives.now();
    this.key = { mount };
    this.story = mount.story;
    this.storyContext = { owner: 'play', run: this.key };
  }

  /** Milliseconds of real time since the story began. */
  now(): number {
    return Math.round((this.natives.now() - this.began) * 10) / 10;
  }

  add<Kind extends EventKind>(
    kind: Kind,
    fields: Omit<EventOf<Kind>, 'kind' | 'id' | 'at'> & { at?: number },
    site?: Site,
  ): EventOf<Kind> {
    const event = { kind, id: this.nextId(), at: fields.at ?? this.now(), ...fields };
    return this.append(event as unknown as EventOf<Kind>, site);
  }

  /** Reserves an id for an event that the caller builds. Pass that event to `append` before creating another. */
  nextId(): number {
    return ++this.lastId;
  }

  append<Added extends TraceEvent>(event: Added, site?: Site): Added {
    if (event.id > MAX_EVENTS) {
      this.cut++;
      return event;
    }
    this.events.push(event);
    this.sites.push(site);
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

  /** Replaces the secrets seen so far in this run, such as what was typed into a password field. */
  redact(text: string): string {
    return this.secrets.redact(text);
  }

  cannotObserve(reason: string, fix: string): void {
    if (!this.unobserved.some((known) => known.reason === reason)) this.unobserved.push({ reason, fix });
  }

  reportFault(part: string, error: unknown): void {
    this.cannotObserve(
      `The addon's ${part} failed and was switched off for this ${this.runner ? 'test' : 'story'}: ${String(error)}`,
      'This is a bug in storybook-addon-act-timeline: please report it. `disable: true` leaves it out.',
    );
  }

  /** Listeners run as tooling. One that throws is removed and reported as unobserved. */
  on<Name extends keyof RunEvents>(name: Name, listener: (payload: RunEvents[Name]) => void): () => void {
    this.listeners[name].add(listener);
    return () => void this.listeners[name].delete(listener);
  }

  emit<Name extends keyof RunEvents>(name: Name, payload: RunEvents[Name]): void {
    if (this.listeners[name].size === 0) return;
    for (const listener of this.listeners[name]) {
      try {
        this.contexts.during(TOOLING, () => listener(payload));
      } catch (error) {
        this.listeners[name].delete(listener);
        this.reportFault(`${name} listener`, error);
      }
    }
  }
}
