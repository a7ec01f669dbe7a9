import * as v from 'valibot';
import { StorySchema } from './events';

export const FindingSchema = v.object({
  rule: v.string(),
  severity: v.picklist(['warn', 'error']),
  /** What happened, in one sentence. */
  message: v.string(),
  /** The events that show the problem, the most important first. */
  events: v.array(v.number()),
  /** How many times this cause had this effect. */
  count: v.optional(v.number()),
  /** The chain of causes, ending in a source line. */
  cause: v.optional(v.string()),
  /** What to write instead. */
  fix: v.optional(v.string()),
  source: v.optional(v.object({ file: v.string(), line: v.number() })),
  /** Identifies the mistake across runs and edits, so it contains no time, count or line number. */
  key: v.optional(v.string()),
  /** The package whose background work caused this finding. Reports list it once for the suite. */
  library: v.optional(v.string()),
  /** The earlier story that is at fault, if its work leaked into this trace. */
  blame: v.optional(StorySchema),
});

/** The part of a story's parameters that decides whether its findings fail it. */
export const PolicySchema = v.object({
  test: v.picklist(['off', 'todo', 'error']),
  expect: v.optional(v.array(v.string())),
  /** What is wrong with the parameters as written. */
  mistakes: v.optional(v.array(v.string())),
});

export type Finding = v.InferOutput<typeof FindingSchema>;
export type Policy = v.InferOutput<typeof PolicySchema>;
