import * as v from 'valibot';
import { StorySchema } from './events';

export const FindingSchema = v.object({
  rule: v.string(),
  severity: v.picklist(['warn', 'error']),
  /** What happened, in one sentence. */
  message: v.string(),
  /** The events that show it, the most important first. */
  events: v.array(v.number()),
  /** How often this one cause had this effect. */
  count: v.optional(v.number()),
  /** The chain that led to it, ending in a source line. */
  cause: v.optional(v.string()),
  /** What to write instead. */
  fix: v.optional(v.string()),
  source: v.optional(v.object({ file: v.string(), line: v.number() })),
  /** Names the mistake across runs and edits: it holds no time, count or line number. */
  key: v.optional(v.string()),
  /** The package whose own housekeeping this is. Reports list it once for the suite. */
  library: v.optional(v.string()),
  /** The story at fault, when that is an earlier one whose work landed in this trace. */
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
