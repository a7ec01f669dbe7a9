import * as v from 'valibot';
import { EventSchema, StorySchema } from './events';
import { FindingSchema, PolicySchema } from './finding';
import { ScheduledSchema } from './schedule';
import { SecretPlaceSchema } from './secret-places';
import { SnapshotsSchema } from './snapshot';

const count = v.number();

export const TraceSchema = v.object({
  version: v.literal(1),
  story: StorySchema,
  /** Absent for a story. For a test, `story.title` is its file and `story.name` its full name. */
  runner: v.optional(v.picklist(['jest', 'vitest'])),
  /** `running` until the settle window closes. `passed` and `failed` are Storybook's own result, findings aside. */
  status: v.picklist(['running', 'passed', 'failed', 'aborted']),
  /** Milliseconds from the story's beginning to the last moment that the trace covers. */
  duration: v.number(),
  /** How long the runner gives a test. */
  timeout: v.optional(v.number()),
  react: v.optional(v.string()),
  /** The runner's fake timers were on for some of the test. */
  fakeTimers: v.optional(v.literal(true)),
  /** What could not be observed, and how to fix that. A trace with any is never called clean. */
  unobserved: v.array(v.object({ reason: v.string(), fix: v.string() })),
  /** Updates per verdict, those past the event limit included. */
  counts: v.object({ act: count, awaited: count, free: count, unguarded: count, late: count }),
  /** How many events were left out past the limit. */
  cut: v.optional(count),
  /** The requests, timers and tasks that had not ended when the settle window closed. */
  pending: v.array(v.number()),
  /** In the order of their ids. */
  events: v.array(EventSchema),
  findings: v.array(FindingSchema),
  /** Why a wait or a query failed, as far as the trace can tell. */
  explanation: v.optional(v.object({ message: v.string(), events: v.array(v.number()) })),
  /** The addon changed something in the build that can make a story fail. Says what, and how to check. */
  buildNote: v.optional(v.string()),
  /** The files whose source map has put a step on a line that does not hold its call. */
  untrustedLines: v.optional(v.array(v.string())),
  policy: v.optional(PolicySchema),
  /** What the user did to this run, such as a network mode or the debugger. What follows is not the story's fault. */
  experiment: v.optional(v.string()),
  snapshots: v.optional(SnapshotsSchema),
  /** Under the parameter `source`: the lines around each place that the trace names, by file and line number. */
  sources: v.optional(v.record(v.string(), v.record(v.string(), v.string()))),
  /** By file of the test's: the names that advice uses and that the file imports already, each with its module. */
  imports: v.optional(v.record(v.string(), v.record(v.string(), v.string()))),
  /** The module in which this version of Storybook has `expect`, `waitFor` and `within`. */
  testModule: v.optional(v.string()),
  /** Where the source has a value that this run has seen to be secret. */
  secretPlaces: v.optional(v.array(SecretPlaceSchema)),
  /** The schedule that this run followed. */
  scheduled: v.optional(ScheduledSchema),
});

/** All that one run of one story did. Plain JSON. */
export type Trace = v.InferOutput<typeof TraceSchema>;
