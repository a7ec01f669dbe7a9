// What `act-timeline failures` has found out about one piece of async work.
import * as v from 'valibot';
import { SourceSchema, StorySchema } from './events';
import { FindingSchema, PolicySchema } from './finding';
import { TraceSchema } from './trace';

const StateSchema = v.object({
  has: v.picklist(['yes', 'no', 'unknown']),
  /** The state's words, or why it is unknown. */
  text: v.optional(v.string()),
  /** A story or a test visits this state. */
  isVisited: v.boolean(),
});

const SweepFindingSchema = v.object({
  ...FindingSchema.entries,
  /** The text on the screen. */
  screen: v.string(),
  /** The trial, and the index of that screen in its snapshots. */
  trace: TraceSchema,
  frame: v.number(),
  /** A link for a story, and a command for a test. */
  replay: v.string(),
});

export const SweptWorkSchema = v.object({
  /** The component and the work's name, such as `UserList GET /api/users`. */
  id: v.string(),
  name: v.string(),
  component: v.optional(v.string()),
  source: v.optional(SourceSchema),
  /** The story or test in which it was tried. */
  story: StorySchema,
  runner: TraceSchema.entries.runner,
  policy: v.optional(PolicySchema),
  loading: StateSchema,
  error: StateSchema,
  /** Absent if its result has no list. */
  empty: v.optional(StateSchema),
  /** Why it was not tried, or not in every way. */
  note: v.optional(v.string()),
  /** It may have findings that are not known. */
  isUntried: v.optional(v.literal(true)),
  findings: v.array(SweepFindingSchema),
});

export type SweptWork = v.InferOutput<typeof SweptWorkSchema>;
export type SweepFinding = v.InferOutput<typeof SweepFindingSchema>;
