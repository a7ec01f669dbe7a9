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
  /** Increases when a shard reruns in the same folder, which reveals the shards that have not rerun. */
  round: v.optional(positive),
  /** The tests' working directory, relative to the root of the repository. The tests' paths are relative to it. */
  folder: v.optional(v.string()),
  /** The number of failures after which the runner was set to stop. */
  bail: v.optional(positive),
});

export const VisitSchema = v.object({
  /** A test's file, relative to the output folder. */
  file: v.optional(v.string()),
  /** The entry in Jest's or Vitest's `projects` that ran the test. */
  project: v.optional(v.string()),
  /** Absent for Chromium. */
  browser: v.optional(v.string()),
  /** The attempt number, starting at 2. Present only if the story was retried. */
  attempt: v.optional(positive),
  /** Why the runner failed the story, for the cases in which the trace shows no error. */
  failure: v.optional(v.string()),
  /** The story's entries in the baseline at the time of the run. */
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

/** Drops a malformed `run` or `visit`, since the trace itself is still worth reading. */
export function asStored(trace: Trace): StoredTrace {
  const { run, visit } = trace as StoredTrace;
  return { ...trace, run: v.is(RunSchema, run) ? run : undefined, visit: v.is(VisitSchema, visit) ? visit : undefined };
}
