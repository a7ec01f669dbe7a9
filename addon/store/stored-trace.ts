import * as v from 'valibot';
import { TraceSchema, type Trace } from '../trace/trace';

const positive = v.pipe(v.number(), v.integer(), v.minValue(1));

export const RunSchema = v.object({
  /** The same in every trace that one test command wrote. */
  id: v.string(),
  /** ISO 8601. */
  startedAt: v.string(),
  /** Absent for a run of stories. */
  runner: v.optional(v.picklist(['jest', 'vitest'])),
  shard: v.optional(v.object({ index: positive, count: positive })),
  /** Rises when a shard runs again in the same folder, which tells the shards that have not done so. */
  round: v.optional(positive),
  /** The tests' working directory, which their paths start from, relative to the root of the repository. */
  folder: v.optional(v.string()),
  /** The runner was to stop after so many failures. */
  bail: v.optional(positive),
});

export const VisitSchema = v.object({
  /** A test's file, relative to the output folder. */
  file: v.optional(v.string()),
  /** The one among Jest's or Vitest's `projects` that ran the test. */
  project: v.optional(v.string()),
  /** Absent for Chromium. */
  browser: v.optional(v.string()),
  /** From 2, when the story was retried. */
  attempt: v.optional(positive),
  /** Why the runner failed the story, for the cases in which the trace shows no error. */
  failure: v.optional(v.string()),
  /** The story's entries in the baseline, as it was then. */
  accepted: v.optional(v.array(v.string())),
});

/**
 * A trace as a test run writes it. One that the panel saved has neither `run` nor `visit`.
 * @public The build makes `trace.schema.json` of it.
 */
export const StoredTraceSchema = v.object({
  run: v.optional(RunSchema),
  visit: v.optional(VisitSchema),
  ...TraceSchema.entries,
});

export type Run = v.InferOutput<typeof RunSchema>;
export type Shard = NonNullable<Run['shard']>;
export type Visit = v.InferOutput<typeof VisitSchema>;
export type StoredTrace = Trace & { run?: Run; visit?: Visit };

/** Leaves off a `run` or `visit` that is malformed: the trace itself is still worth reading. */
export function asStored(trace: Trace): StoredTrace {
  const { run, visit } = trace as StoredTrace;
  return { ...trace, run: v.is(RunSchema, run) ? run : undefined, visit: v.is(VisitSchema, visit) ? visit : undefined };
}
