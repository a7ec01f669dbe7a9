import * as v from 'valibot';
import { VERDICTS } from './verdict';

const id = v.pipe(v.number(), v.integer());
const ms = v.number();
const flag = v.optional(v.literal(true));

export const StorySchema = v.object({ id: v.string(), title: v.string(), name: v.string() });

const SourceSchema = v.object({
  /** Relative to the project, with forward slashes. */
  file: v.string(),
  line: v.number(),
});

const event = {
  /** Rises in the order of recording, with gaps. A cause always has a lower id than what it caused. */
  id,
  /** Milliseconds of real time since the story began. */
  at: ms,
  /** The event that led to this one. Absent when unknown. */
  cause: v.optional(id),
};

const span = {
  ...event,
  /** Absent while it goes on. */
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
  /** What it is called in a Jest or Vitest test. */
  label: v.optional(v.string()),
});

const StepSchema = v.object({
  kind: v.literal('step'),
  ...span,
  ...located,
  /**
   * `group` is Storybook's `step()`, and `timers` moves a fake clock. Updates are `awaited` while a `wait` or a
   * `user-event` runs.
   */
  type: v.picklist(['wait', 'user-event', 'fire-event', 'query', 'assertion', 'toolkit', 'group', 'render', 'timers']),
  /** The function: `findByText`, `userEvent.click`, `not.toBeVisible`, `clock.advance`, `step`. */
  name: v.string(),
  /** The call as written, with previews for arguments: `findByText("Ada")`. */
  label: v.string(),
  /** The test's own line, when `source` is in a helper. */
  calledFrom: v.optional(SourceSchema),
  /** The message that it threw or rejected with. */
  error: v.optional(v.string()),
  /** How long a wait was allowed to take. */
  timeout: v.optional(ms),
  /** The explicit `act` scope that was open when the step began. */
  act: v.optional(id),
  /** For an assertion whose subject is another step's promise, without `resolves` or `rejects`: that step. */
  promiseOf: v.optional(id),
  /** Nothing had subscribed to its promise when the test ended. */
  unawaited: flag,
  /** A wait that leaves React's act flag on, as `vi.waitFor` does. */
  unknownToReact: flag,
  /** The spy that a failed assertion was about was called afterwards. */
  calledLater: flag,
  /** What an assertion was about, unless that was a plain value. */
  subject: v.optional(v.picklist(['element', 'function', 'promise'])),
});

const ActSchema = v.object({
  kind: v.literal('act'),
  ...span,
  ...located,
  /** `explicit` is any `act` but this addon's, Storybook's own or a Testing Library event's. */
  opener: v.picklist(['storybook', 'testing-library', 'toolkit', 'explicit']),
  /** The scope outlived the call that opened it. */
  async: flag,
  /** The scope that was already open. */
  parent: v.optional(id),
  /** A component with effects or lifecycle methods had mounted by then, so it may be listening to anything. */
  afterEffects: flag,
  misuse: v.optional(v.array(v.picklist(['not-awaited', 'overlap', 'no-environment', 'suspended']))),
});

const InputSchema = v.object({
  kind: v.literal('input'),
  ...event,
  /** A DOM event's type, or the name of an observer. Recorded only when something came of it. */
  type: v.string(),
  /** `button "Save"`, `WebSocket`, `window`. */
  target: v.string(),
  /** The key, or the field's value after an `input` event. */
  value: v.optional(v.string()),
  /** The user made it. */
  person: flag,
  /** Its target outlives components, as the window, the document or a socket does. */
  shared: flag,
  /** The line that dispatched it, as with `element.focus()`. */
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
   * The outermost of those lines that belongs to the component, its hooks or its base classes, when that is not `source`.
   * For a setter that was passed as a callback, as in `.then(setUser)`, it is the call or the effect that passed it.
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
  /** The place of its hook among the component's. It tells apart two uses of one custom hook. */
  hook: v.optional(v.number()),
  /** Scheduled inside `startTransition` or an action. */
  inTransition: flag,
  /** The setter was given a function of the previous state. */
  updater: flag,
  /** It set the state to the value that it had. */
  unchanged: flag,
  /** It put an `Error` into the state. */
  holdsError: flag,
  /** An earlier update that stored the response to a later request, and whose data this one threw away. */
  overwrote: v.optional(id),
  /** The commit that showed it. Absent when React never rendered it. */
  commit: v.optional(id),
  /** The innermost open `act` scope. */
  act: v.optional(id),
  /** The newest open wait. A `late` update has one when nobody awaited that wait. */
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
  /** Its cause called the setter itself, with no promise in between. */
  direct: flag,
  /** Equal for two updates of one instance that were given equal values. */
  valueId: v.optional(v.number()),
});

const ElementSummarySchema = v.object({
  /** Text that `getByText` would match. */
  text: v.optional(v.string()),
  role: v.optional(v.string()),
  /** The accessible name that goes with the role, where it is plain to see. */
  name: v.optional(v.string()),
  /** It lies outside the story's canvas element. */
  portal: flag,
});

const CommitSchema = v.object({
  kind: v.literal('commit'),
  ...event,
  /** The first few things that it put on the screen, and took off it. */
  shown: v.optional(v.array(ElementSummarySchema)),
  hidden: v.optional(v.array(ElementSummarySchema)),
});

const MountSchema = v.object({
  kind: v.literal('mount'),
  ...event,
  ...ofComponent,
  /** One of its effects returned a clean-up, or it has `componentWillUnmount`. */
  cleansUp: flag,
});
const UnmountSchema = v.object({
  kind: v.literal('unmount'),
  ...event,
  ...ofComponent,
  /** It had state of its own. */
  stateful: flag,
  /** When React had run the clean-ups of its commit, and the id of the last event by then. Absent if there were none. */
  cleanedUp: v.optional(v.object({ at: ms, after: id })),
  /** React had not run them yet when the trace ended. */
  cleanUpPending: flag,
});

/** A component's own code, run by React. Recorded only when something came of it. */
const EffectSchema = v.object({
  kind: v.literal('effect'),
  ...event,
  ...ofComponent,
  type: v.picklist(['render', 'layout', 'passive', 'cleanup']),
  /** It ran again although it has no dependencies, or they are only new copies of what they were. */
  sameDeps: flag,
});

const RequestSchema = v.object({
  kind: v.literal('request'),
  ...span,
  ...located,
  ...startedBy,
  transport: v.picklist(['fetch', 'xhr']),
  method: v.string(),
  /** A path when the origin is Storybook's own. */
  url: v.string(),
  /** The name of its GraphQL operation. */
  operation: v.optional(v.string()),
  /** Equal for two requests of one trace whose text bodies are equal. It is salted, and says nothing else. */
  digest: v.optional(v.string()),
  status: v.optional(v.number()),
  /** `answered` includes error statuses; `failed` is a network error or a timeout. */
  outcome: v.optional(v.picklist(['answered', 'failed', 'aborted'])),
  /** Its body, as the application read it, was a GraphQL result with errors. */
  graphqlErrors: flag,
  /** Its response was kept back on purpose. */
  held: flag,
  /** A stand-in for `fetch` answered it within the task that made it. */
  atOnce: flag,
  /** What MSW did with it. Absent when MSW is off. */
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
  /** It ran on the toolkit's clock, or on Jest's or Vitest's fake one. */
  virtual: flag,
  /** It was set to settle a promise. */
  promise: flag,
  /** Its callback awaited a promise, or called `then`. Noted only for a timeout that fires after an unmount. */
  async: flag,
  /** The play function awaited it, itself or through a function that it called. */
  awaited: flag,
  /** The play function itself awaited it, and it did nothing but let play go on. */
  sleep: flag,
  /** It ran alongside an animation of its own length, as one does that ends a transition. */
  transition: flag,
  /** It continues a loop: its own chain has set the same timer before. */
  repeats: flag,
  /** An interval that a library uses as a timeout, and that has not shown itself to be more. */
  once: flag,
});

/** Work that is neither a timer nor a request: the browser's, or the promise of a mock function. */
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
  ]),
  /** `FileReader.readAsText()`, `opacity transition of dialog`. */
  label: v.string(),
  outcome: v.optional(v.picklist(['done', 'failed', 'cancelled'])),
  /** It continues a loop, or has gone on past its reply. */
  repeats: flag,
});

const ErrorSchema = v.object({
  kind: v.literal('error'),
  ...event,
  /** `story` is a loader or a render that threw; `caught` reached an error boundary. */
  type: v.picklist(['play', 'story', 'uncaught', 'rejection', 'caught']),
  message: v.string(),
});

/** Work that an earlier story started. It is the cause of whatever that work does in this story. */
const LeakSchema = v.object({
  kind: v.literal('leak'),
  ...event,
  ...located,
  story: StorySchema,
  /** What that story left running. */
  work: v.picklist(['timeout', 'interval', 'frame', 'idle', 'request', 'other']),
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
export type Source = v.InferOutput<typeof SourceSchema>;
export type ElementSummary = v.InferOutput<typeof ElementSummarySchema>;
export type Story = v.InferOutput<typeof StorySchema>;
