import * as v from 'valibot';
import { VERDICTS } from './verdict';

const id = v.pipe(v.number(), v.integer());
const ms = v.number();
const flag = v.optional(v.literal(true));

export const StorySchema = v.object({ id: v.string(), title: v.string(), name: v.string() });

export const SourceSchema = v.object({
  /** Relative to the project, with forward slashes. */
  file: v.string(),
  line: v.number(),
});

const event = {
  /** Increases in the order of recording, with gaps. A cause always has a lower id than the event that it caused. */
  id,
  /** Milliseconds of real time since the story began. */
  at: ms,
  /** The event that led to this one. Absent when unknown. */
  cause: v.optional(id),
};

const span = {
  ...event,
  /** Absent until the event has ended. */
  end: v.optional(ms),
};

const located = {
  /** The nearest line of the project's own code. */
  source: v.optional(SourceSchema),
  /** The package that made the call, when that was not the project's own code. */
  package: v.optional(v.string()),
};

const ofComponent = {
  component: v.string(),
  /** Tells two mounted copies of one component apart. */
  instance: id,
};

const startedBy = {
  /** The component whose render or effect started the work, directly or further up the chain. */
  component: v.optional(v.string()),
  instance: v.optional(id),
  /** The outermost line of the project's code that led to the call, when that is not `source`. */
  calledFrom: v.optional(SourceSchema),
};

const stateChange = {
  /** The state variable's name. */
  state: v.optional(v.string()),
  /** Bounded, redacted previews. */
  before: v.optional(v.string()),
  after: v.optional(v.string()),
  /** What was passed to a reducer's or an action's dispatch. */
  action: v.optional(v.string()),
};

const PhaseSchema = v.object({
  kind: v.literal('phase'),
  ...span,
  /** `loading` covers loaders and `beforeEach`; `settling` is the settle window. */
  name: v.picklist(['loading', 'rendering', 'playing', 'settling']),
  /** The name to show for this phase in a Jest or Vitest test. */
  label: v.optional(v.string()),
});

/** One thing that a query, an assertion or a wait looked at, and was satisfied with. */
const CheckSchema = v.object({
  of: v.picklist(['element', 'call', 'snapshot', 'value']),
  /** The query, as in `ByText("Ada")`, or the mock function. It is equal for two checks of one thing in a file. */
  name: v.optional(v.string()),
  /** It found nothing, an empty list or no call. */
  absent: flag,
  /** It found a value that was `null` or `undefined`, and that may not be from the page. */
  unset: flag,
  /** It asserted something of an element other than that it is there. */
  state: flag,
  /** When it was made, and the id of the last event by then. */
  at: ms,
  after: v.number(),
  /** The step of the query whose result was asserted. */
  query: v.optional(id),
  /** The commit that added the element, or last changed its text. */
  shownBy: v.optional(id),
  /** The earlier commit that added the nearest part of the page around it. */
  insideOf: v.optional(id),
  /** The element was only the place in which another query searched. */
  container: flag,
  // The fields below are recorded only beside a check that may be too early.
  /** The element is a heading or a control, and shows no sign of being a loading indicator. */
  lasting: flag,
  /** The element was removed afterwards, or its text changed. */
  gone: flag,
  /** What was absent was there by the end of the test, or after that. */
  appeared: v.optional(v.picklist(['in test', 'after test'])),
  /** The events whose promise chains went on after the check, and those of them that outlasted the cleanup. */
  resumed: v.optional(v.array(id)),
  outlasted: v.optional(v.array(id)),
  /** The timers, effects and inputs whose code can, or cannot, call that mock function or set state. */
  reachedBy: v.optional(v.array(id)),
  unreachedBy: v.optional(v.array(id)),
});

const StepSchema = v.object({
  kind: v.literal('step'),
  ...span,
  ...located,
  /**
   * `group` is Storybook's `step()`, and `timers` advances a fake clock. Updates are `awaited` while a `wait` or a
   * `user-event` runs.
   */
  type: v.picklist(['wait', 'user-event', 'fire-event', 'query', 'assertion', 'toolkit', 'group', 'render', 'timers']),
  /** The function: `findByText`, `userEvent.click`, `not.toBeVisible`, `clock.advance`, `step`. */
  name: v.string(),
  /** The call as written, with previews for arguments: `findByText("Ada")`. */
  label: v.string(),
  /** The test's own line, when `source` is in a helper. */
  calledFrom: v.optional(SourceSchema),
  /** The lines of the helpers between `calledFrom` and `source`, outermost first. */
  via: v.optional(v.array(SourceSchema)),
  /** The message of the error that the step threw or rejected with. */
  error: v.optional(v.string()),
  /** How long a wait was allowed to take. */
  timeout: v.optional(ms),
  /** The commit whose change to the screen ended a wait. Absent if its first check or a later poll ended it. */
  metBy: v.optional(id),
  /** The explicit `act` scope that was open when the step began. */
  act: v.optional(id),
  /** The step whose promise this assertion was made on, if it used neither `resolves` nor `rejects`. */
  promiseOf: v.optional(id),
  /** Nothing had subscribed to the step's promise when the test ended. */
  unawaited: flag,
  /** A wait that leaves React's act flag on, as `vi.waitFor` does. */
  unknownToReact: flag,
  /** A wait of Testing Library, or a call of user-event, that did not turn that flag off, under Jest or Vitest. */
  keptActFlag: flag,
  /** This assertion on a spy failed, and the spy was called afterwards. */
  calledLater: flag,
  /** What the callback of a `waitFor` returned, if that was `false`, `null` or an empty array. */
  returned: v.optional(v.string()),
  /** The callback of a `waitFor` returned the result of a test, and ran nothing that throws when that is false. */
  onlyReturns: flag,
  /** That callback called `expect`, but no matcher. */
  noMatcher: flag,
  /** The assertion came after the end of a test, and not from one of its hooks. */
  leftRunning: flag,
  /** The callback of a `waitFor` failed at least once. */
  polled: flag,
  checks: v.optional(v.array(CheckSchema)),
  /** The step was given an element that had left the document. It is `replaced` if one like it was there instead. */
  detached: v.optional(v.picklist(['replaced', 'removed'])),
  /** The action was aimed at a disabled element. */
  disabled: flag,
  /** The query that had found the detached element. */
  foundBy: v.optional(id),
  /** The kind of value that was passed to `expect`. Absent for a plain value. */
  subject: v.optional(v.picklist(['element', 'function', 'promise'])),
});

const ActSchema = v.object({
  kind: v.literal('act'),
  ...span,
  ...located,
  /** `explicit` is any `act` that was not opened by this addon, by Storybook or by a Testing Library event. */
  opener: v.picklist(['storybook', 'testing-library', 'toolkit', 'explicit']),
  /** The scope outlived the call that opened it. */
  async: flag,
  /** The code that opened the scope awaited it. Known only for React Testing Library's `act`. */
  awaited: flag,
  /** Its callback threw, after which React may leave the scope open. Known for the same `act`. */
  threw: flag,
  /** The test's own line, when `source` is in a helper. */
  calledFrom: v.optional(SourceSchema),
  /** The enclosing scope. */
  parent: v.optional(id),
  /** A component with effects or lifecycle methods had already mounted, so it may be subscribed to anything. */
  afterEffects: flag,
  /** How many of its updates came while the act flag was off. For each, React warns "not configured to support act". */
  flagWarnings: v.optional(v.number()),
  misuse: v.optional(v.array(v.picklist(['not-awaited', 'overlap', 'no-environment', 'suspended']))),
});

const InputSchema = v.object({
  kind: v.literal('input'),
  ...event,
  /** A DOM event's type, or the name of an observer. An input is recorded only if it caused another event. */
  type: v.string(),
  /** `button "Save"`, `WebSocket`, `window`. */
  target: v.string(),
  /** The key, or the field's value after an `input` event. */
  value: v.optional(v.string()),
  /** The input came from a real user. */
  person: flag,
  /** The target outlives components, as the window, the document or a socket does. */
  shared: flag,
  /** The line that dispatched the event, such as a call of `element.focus()`. */
  source: v.optional(SourceSchema),
});

const UpdateSchema = v.object({
  kind: v.literal('update'),
  ...event,
  ...ofComponent,
  ...stateChange,
  /** The line that set the state or, when no project code was on the stack, that declares it. */
  source: v.optional(SourceSchema),
  /** The outermost line of the project's code that led to the call, when that is not `source`. */
  calledFrom: v.optional(SourceSchema),
  /**
   * The outermost of those lines that belongs to the component, its hooks or its base classes, when that is not
   * `source`. If the setter was passed as a callback, as in `.then(setUser)`, this is the call or the effect that
   * passed it.
   */
  ownCaller: v.optional(SourceSchema),
  /** Set when the component itself belongs to a package, not to the project. */
  package: v.optional(v.string()),
  verdict: v.picklist(VERDICTS),
  /** `suspense` is a resolved resource: React's ping and the retry that follows it. */
  type: v.picklist([
    'state',
    'reducer',
    'class',
    'force',
    'store',
    'transition',
    'action',
    'optimistic',
    'root',
    'suspense',
    'other',
  ]),
  /** The index of the hook in its component. It distinguishes two uses of one custom hook. */
  hook: v.optional(v.number()),
  /** Scheduled inside `startTransition` or an action. */
  inTransition: flag,
  /** The setter was given a function of the previous state. */
  updater: flag,
  /** The update set the state to the value that it already had. */
  unchanged: flag,
  /** The update put an `Error` into the state. */
  holdsError: flag,
  /** The id of an earlier update whose data this update discarded, although that data answered a newer request. */
  overwrote: v.optional(id),
  /** The commit that rendered the update. Absent if React never rendered it. */
  commit: v.optional(id),
  /** The innermost open `act` scope. */
  act: v.optional(id),
  /** The newest open wait. A `late` update has one if that wait was not awaited. */
  wait: v.optional(id),
});

/** State set on a component that has unmounted. React ignores it, so it has no verdict. */
const DroppedSchema = v.object({
  kind: v.literal('dropped'),
  ...event,
  ...ofComponent,
  ...stateChange,
  ...located,
  /** The innermost open `act` scope. */
  act: v.optional(id),
  /** The cause called the setter directly, with no promise in between. */
  direct: flag,
  /** Equal for two updates of one instance that were given equal values. */
  valueId: v.optional(v.number()),
});

const ElementSummarySchema = v.object({
  /** Text that `getByText` would match. */
  text: v.optional(v.string()),
  role: v.optional(v.string()),
  /** The element's accessible name, if it is simple to determine. */
  name: v.optional(v.string()),
  /** The element is outside the story's canvas element. */
  portal: flag,
});

const CommitSchema = v.object({
  kind: v.literal('commit'),
  ...event,
  /** The first few elements that the commit added to the screen and, in `hidden`, removed from it. */
  shown: v.optional(v.array(ElementSummarySchema)),
  hidden: v.optional(v.array(ElementSummarySchema)),
  /** The first few `data-testid` values of the elements that it added and removed. */
  shownTestIds: v.optional(v.array(v.string())),
  hiddenTestIds: v.optional(v.array(v.string())),
});

const MountSchema = v.object({
  kind: v.literal('mount'),
  ...event,
  ...ofComponent,
  /** One of the component's effects returned a cleanup, or it has `componentWillUnmount`. */
  cleansUp: flag,
  /** A line of a component of the project's own that has state or effects. Recorded only if a check may be too early. */
  source: v.optional(SourceSchema),
});
const UnmountSchema = v.object({
  kind: v.literal('unmount'),
  ...event,
  ...ofComponent,
  /** The component had state of its own. */
  stateful: flag,
  /** When React finished this commit's cleanups, and the id of the last event by then. Absent if there were none. */
  cleanedUp: v.optional(v.object({ at: ms, after: id })),
  /** React had not run the cleanups yet when the trace ended. */
  cleanUpPending: flag,
});

/** A component's own code, run by React. It is recorded only if it caused another event, or a schedule delayed it. */
const EffectSchema = v.object({
  kind: v.literal('effect'),
  ...event,
  ...ofComponent,
  type: v.picklist(['render', 'layout', 'passive', 'cleanup']),
  /** The effect reran with no dependency array, or with dependencies that are only new copies of the previous ones. */
  sameDeps: flag,
  /** The call of `useEffect`. Recorded only if a schedule delayed the effect, or it caused an error. */
  source: v.optional(SourceSchema),
});

const RequestSchema = v.object({
  kind: v.literal('request'),
  ...span,
  ...located,
  ...startedBy,
  transport: v.picklist(['fetch', 'xhr']),
  method: v.string(),
  /** Only the path and query, if the request went to Storybook's own origin. */
  url: v.string(),
  /** The name of its GraphQL operation. */
  operation: v.optional(v.string()),
  /** A salted hash, equal for two requests in one trace with equal text bodies. It reveals nothing else. */
  digest: v.optional(v.string()),
  /** The request's chain of causes has made the same request before, as a poll or a retry does. */
  repeats: flag,
  status: v.optional(v.number()),
  /** `answered` includes error statuses; `failed` is a network error or a timeout. */
  outcome: v.optional(v.picklist(['answered', 'failed', 'aborted'])),
  /** The response body that the application read was a GraphQL result with errors. */
  graphqlErrors: flag,
  /** The response was held on purpose. */
  held: flag,
  /** A mock of `fetch` answered the request within the task that made it. */
  atOnce: flag,
  /** The application subscribed to the result only with `catch`, or not at all. */
  unused: flag,
  /** What MSW did with the request. Absent when MSW is off. */
  msw: v.optional(v.picklist(['handled', 'passthrough', 'unhandled'])),
  /** MSW had been started, but its worker did not intercept this request. */
  missedMsw: flag,
});

const TimerSchema = v.object({
  kind: v.literal('timer'),
  ...span,
  ...located,
  ...startedBy,
  type: v.picklist(['timeout', 'interval', 'frame', 'idle']),
  delay: ms,
  outcome: v.optional(v.picklist(['fired', 'cleared'])),
  /** How often an interval has fired. */
  ticks: v.optional(v.number()),
  /** The timer ran on the toolkit's clock, or on Jest's or Vitest's fake clock. */
  virtual: flag,
  /** The timer was set to settle a promise. */
  promise: flag,
  /** The test set the timer, and its callback calls `expect`. */
  asserts: flag,
  /** The callback awaited a promise or called `then`. Recorded only for a timeout that fires after an unmount. */
  async: flag,
  /** The play function awaited the timer, directly or through a function that it called. */
  awaited: flag,
  /** The play function awaited the timer directly, and the timer did nothing but resume the play function. */
  sleep: flag,
  /** The timer ran alongside an animation of the same length, as a timer that ends a transition does. */
  transition: flag,
  /** The timer is part of a loop: one chain of causes has set the same timer more than once. */
  repeats: flag,
  /** An interval that a library uses as a timeout, and that has not kept running after its first tick. */
  once: flag,
});

/**
 * Work that is neither a timer nor a request: async browser work, or the promise from a mock function. A test that fails
 * also gets each `promise` of the project's own that was rejected or still pending, the fake `clock` it installed,
 * and each `setup` of a handler or mock that came only after its last use. An `assertion` is a promise's callback that
 * calls `expect`, and had not run when the test ended.
 */
const TaskSchema = v.object({
  kind: v.literal('task'),
  ...span,
  ...located,
  ...startedBy,
  type: v.picklist([
    'stream',
    'animation',
    'file',
    'image',
    'script',
    'database',
    'message',
    'observer',
    'scheduler',
    'mock',
    'promise',
    'clock',
    'setup',
    'assertion',
  ]),
  /** `FileReader.readAsText()`, `opacity transition of dialog`. */
  label: v.string(),
  /** For a mock: the name by which the project calls it, such as `api.load`. */
  callee: v.optional(v.string()),
  outcome: v.optional(v.picklist(['done', 'failed', 'cancelled'])),
  /** The message of the error that its promise was rejected with. */
  error: v.optional(v.string()),
  /** The test's own code was waiting for the promise. */
  awaited: flag,
  /** The task is part of a loop, or has received more than one reply. */
  repeats: flag,
});

const ErrorSchema = v.object({
  kind: v.literal('error'),
  ...event,
  /** `story` is a loader or a render that threw; `caught` reached an error boundary. */
  type: v.picklist(['play', 'story', 'uncaught', 'rejection', 'caught']),
  message: v.string(),
});

/** Something that an earlier story left behind. If it is work, it is the cause of whatever that does in this story. */
const LeakSchema = v.object({
  kind: v.literal('leak'),
  ...event,
  ...located,
  story: StorySchema,
  /** The outermost line of the project's code that led to the call, when that is not `source`. */
  calledFrom: v.optional(SourceSchema),
  /** What that story left running. The kinds after `other` are things that it left in place. */
  work: v.picklist([
    ...['timeout', 'interval', 'frame', 'idle', 'request', 'other'],
    ...['clock', 'act', 'step', 'tree', 'element', 'handler', 'mock', 'calls', 'state', 'cache', 'page'],
  ] as const),
  /** This test looked at what was left in place, or was answered by it. A timer is `used` if it changed the page or, with `leftTo`, fired in a later test. */
  used: flag,
  /** The components of the test that left it were still mounted, so no cleanup of theirs had run. */
  mounted: flag,
  /** This test is the one that left it: to the later test in `story`, or until the end of its file. */
  leftTo: v.optional(v.picklist(['test', 'teardown'])),
  label: v.string(),
  component: v.optional(v.string()),
});

export const EventSchema = v.variant('kind', [
  PhaseSchema,
  StepSchema,
  ActSchema,
  InputSchema,
  UpdateSchema,
  DroppedSchema,
  CommitSchema,
  MountSchema,
  UnmountSchema,
  EffectSchema,
  RequestSchema,
  TimerSchema,
  TaskSchema,
  ErrorSchema,
  LeakSchema,
]);

export type TraceEvent = v.InferOutput<typeof EventSchema>;
export type EventKind = TraceEvent['kind'];
export type EventOf<Kind extends EventKind> = Extract<TraceEvent, { kind: Kind }>;
export type UpdateEvent = EventOf<'update'>;
export type RequestEvent = EventOf<'request'>;
export type Check = v.InferOutput<typeof CheckSchema>;
export type Source = v.InferOutput<typeof SourceSchema>;
export type ElementSummary = v.InferOutput<typeof ElementSummarySchema>;
export type Story = v.InferOutput<typeof StorySchema>;
