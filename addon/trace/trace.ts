import * as v from 'valibot';
import { EventSchema, StorySchema } from './events';
import { FindingSchema, PolicySchema } from './finding';
import { ScheduledSchema } from './schedule';
import { SecretPlaceSchema } from './secret-places';
import { SnapshotsSchema } from './snapshot';
import { SweepFactsSchema } from './trial';

const count = v.number();

export const TraceSchema = v.object({
  version: v.literal(1),
  story: StorySchema,
  /** Absent for a story. For a test, `story.title` is its file and `story.name` its full name. */
  runner: v.optional(v.picklist(['jest', 'vitest'])),
  /** `running` until the settle window closes. `passed` and `failed` are Storybook's own result, ignoring findings. */
  status: v.picklist(['running', 'passed', 'failed', 'aborted']),
  /** Milliseconds from the story's beginning to the last moment that the trace covers. */
  duration: v.number(),
  /** The runner's timeout for the test. */
  timeout: v.optional(v.number()),
  /** The runner stopped waiting for the test. With `done`, it was waiting for the test to call that function. */
  timedOut: v.optional(v.picklist(['test', 'done', 'hook'])),
  /** When the test failed, a fake clock had timers waiting, and nothing had advanced it since this time. */
  clockStoppedAt: v.optional(v.number()),
  react: v.optional(v.string()),
  /** React printed no act warning for some of the test's problems, because its act flag was off. */
  reactWasSilent: v.optional(v.literal(true)),
  /** The runner's fake timers were on for some of the test. */
  fakeTimers: v.optional(v.literal(true)),
  /** At the end, the page had an animation that `getAnimations()` never stops listing, such as a spinner. */
  lastingAnimation: v.optional(v.literal(true)),
  /** What could not be observed, and how to fix that. A trace with any entry here is never reported as clean. */
  unobserved: v.array(v.object({ reason: v.string(), fix: v.string() })),
  /** The number of updates for each verdict, including updates past the event limit. */
  counts: v.object({ act: count, awaited: count, free: count, unguarded: count, late: count }),
  /** How many events were left out past the limit. */
  cut: v.optional(count),
  /** The requests, timers and tasks that had not ended when the settle window closed. */
  pending: v.array(v.number()),
  /** In the order of their ids. */
  events: v.array(EventSchema),
  findings: v.array(FindingSchema),
  /** Why the story failed or hung, as far as the trace can tell. It has a `fix` only if the cause was found. */
  explanation: v.optional(v.object({ message: v.string(), events: v.array(v.number()), fix: v.optional(v.string()) })),
  /** The addon changed something in the build that can make a story fail. Says what, and how to check. */
  buildNote: v.optional(v.string()),
  /** The files whose source map put a step on a line that does not contain its call. */
  untrustedLines: v.optional(v.array(v.string())),
  policy: v.optional(PolicySchema),
  /** How the user altered this run, as with a network mode or the debugger. The results are not the story's fault. */
  experiment: v.optional(v.string()),
  snapshots: v.optional(SnapshotsSchema),
  /** Set with the `source` parameter: the lines around each source location in the trace, by file and line number. */
  sources: v.optional(v.record(v.string(), v.record(v.string(), v.string()))),
  /** For each test file: the names used in advice that the file already imports, each with its module. */
  imports: v.optional(v.record(v.string(), v.record(v.string(), v.string()))),
  /** The module that exports `expect`, `waitFor` and `within` in this version of Storybook. */
  testModule: v.optional(v.string()),
  /** The source locations of values that this run found to be secret. */
  secretPlaces: v.optional(v.array(SecretPlaceSchema)),
  /** Only in the runs of `act-timeline failures`. */
  sweep: v.optional(SweepFactsSchema),
  /** The schedule that this run followed. */
  scheduled: v.optional(ScheduledSchema),
});

/** Everything that one run of one story did, as plain JSON. */
export type Trace = v.InferOutput<typeof TraceSchema>;
