// `act-timeline failures` runs a story or a test once to list its async work, and then once for each trial.
import * as v from 'valibot';

const flag = v.optional(v.literal(true));

/** One experiment on one piece of work. The work is held first, and `as` says what happens then. */
export const TrialSchema = v.object({
  /** See `WorkFacts`. */
  name: v.string(),
  nth: v.number(),
  /**
   * A number is an error status. `repeat` does the user's action again, and `held` goes on holding. `filled` answers with
   * an item in each empty list and a one for each zero, to see whether the screen uses a result that has no data.
   */
  as: v.union([v.picklist(['held', 'repeat', 'answer', 'empty', 'filled', 'offline']), v.number()]),
  /** For `repeat`, if the action was the Enter key: which of the run's presses of that key, counting from 1. */
  key: v.optional(v.number()),
});

const WorkFactsSchema = v.object({
  /** The id of its request or task. */
  event: v.number(),
  /** `GET /api/users`, `GetUser at /graphql` or `args.onSave()`. It is the same in every run. */
  name: v.string(),
  /** Which of the pieces of work with that name, counting from 1. */
  nth: v.number(),
  /** Absent for the call of a function, which does not say whether it reads or writes. */
  kind: v.optional(v.picklist(['read', 'write'])),
  /** Whether any list in its result had an item. Absent if the result had no list. */
  lists: v.optional(v.picklist(['full', 'empty'])),
  /** Its result has a list of `errors`, as that of a failed GraphQL operation does. */
  hasErrors: flag,
  /** The test made this call, or called the function of the application that made it. */
  fromTest: flag,
  /** The story's `ignore` covers it. */
  ignored: flag,
});

const TrialFactsSchema = v.object({
  /** The id of the work that was tried. */
  event: v.number(),
  /** The id of the last event before the click or key press that started the work. */
  before: v.optional(v.number()),
  /** The id of the last event when the page had come to rest: with the work held, and at the end of the trial. */
  held: v.optional(v.number()),
  end: v.optional(v.number()),
  /** The element that started the work, if the user could still use it while the work was held. */
  repeatable: v.optional(v.string()),
  /** See `Trial`. */
  key: v.optional(v.number()),
  /** Using it again started the work again, with the same data or with other data. */
  again: v.optional(v.picklist(['same', 'different'])),
  /** The result is a text, or put one on the screen that was neither there before nor among the call's arguments. */
  bringsText: flag,
  /** The result has an empty list or a zero. */
  hasBlanks: flag,
  /** The result with its lists empty, as JSON, if that is short enough to stand in a story. */
  emptied: v.optional(v.string()),
  /** The result has a field such as `success`, so the function may fail without rejecting. */
  hasOutcome: flag,
  /** A mock function, or `alert`, that the failure was passed to. */
  passedTo: v.optional(v.string()),
  /** The mock functions and React libraries that first ran after the work had ended. One of them may show a toast. */
  woken: v.optional(v.array(v.string())),
  /** A context provider that the test or a decorator has put around the component started the work. */
  ofWrapper: flag,
  /** The test or the story declares routes of its own, which lack what the application's outer routes have. */
  ownRoutes: flag,
  /** The message of the first error that was thrown after the work had ended. */
  thrown: v.optional(v.string()),
});

export const SweepFactsSchema = v.object({
  work: v.array(WorkFactsSchema),
  /** The story's `rules`. */
  rules: v.record(v.string(), v.picklist(['off', 'warn', 'error'])),
  trial: v.optional(TrialFactsSchema),
  /** The story's context has MSW's worker, as it does with msw-storybook-addon 3. */
  hasMswInContext: flag,
});

export type Trial = v.InferOutput<typeof TrialSchema>;
export type WorkFacts = v.InferOutput<typeof WorkFactsSchema>;
export type TrialFacts = v.InferOutput<typeof TrialFactsSchema>;
