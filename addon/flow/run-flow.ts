import type { Failure } from '../trace/failure';
import type { Trace } from '../trace/trace';
import { addFailure, describeAttempt, failedIn, planFailures, type FailureAttempt } from './failures';
import { mergeRuns, tellBranchesApart, type FlowNode } from './flow';
import { outcomeOf, type Outcome } from './outcome';

/** A run's trace, or why there is none, as the end of a sentence that begins with the story's name. */
export type RunResult = { trace: Trace } | { problem: string };

/** Rejects only when aborted. */
export type RunStory = (storyId: string, failure: Failure | undefined, signal: AbortSignal) => Promise<RunResult>;

/** A flow, as far as it has been run. */
export interface Progress {
  /** One for each story that has run. */
  outcomes: Outcome[];
  failures: (Outcome & { attempt: FailureAttempt })[];
  /** How many requests were past the limit. */
  leftOut: number;
  /** What is being run, if the flow is not over. */
  running?: string;
}

export const NOT_RUN: Progress = { outcomes: [], failures: [], leftOut: 0 };

interface Options {
  stories: readonly { id: string; name: string }[];
  failures: boolean;
  runStory: RunStory;
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

export const tracesOf = ({ outcomes }: Progress): Trace[] => outcomes.flatMap(({ trace }) => trace ?? []);

/** The play function is expected to fail when a request does, so that is not reported as a problem. */
function failureOutcome(result: RunResult, { failure }: FailureAttempt): Omit<Outcome, 'name'> {
  if ('problem' in result) return result;
  const [blindSpot] = result.trace.unobserved;
  if (blindSpot) return { problem: `could not be observed. ${blindSpot.reason} ${blindSpot.fix}` };
  return failedIn(result.trace, failure).length > 0
    ? result
    : { problem: 'could not be tried: the story did not make that request again.' };
}

/** Runs the stories, then runs each again with its requests failing. When aborted, it stops reporting and resolves. */
export async function runFlow({ stories, failures, runStory, signal, onProgress }: Options): Promise<void> {
  let progress = NOT_RUN;
  const report = (change: Partial<Progress>): void => {
    signal.throwIfAborted();
    onProgress((progress = { ...progress, ...change }));
  };
  const count = (index: number, { length }: readonly unknown[]): string =>
    length > 1 ? ` (${index + 1} of ${length})` : '';
  try {
    let { outcomes } = progress;
    for (const [index, { id, name }] of stories.entries()) {
      report({ outcomes, running: `Running ${name}${count(index, stories)}` });
      const result = await runStory(id, undefined, signal);
      outcomes = [...outcomes, { name, ...('trace' in result ? outcomeOf(result.trace) : result) }];
    }
    const { paths } = mergeRuns(failures ? tracesOf({ ...progress, outcomes }) : []);
    const { tries, leftOut } = planFailures(paths);
    let tried = progress.failures;
    for (const [index, attempt] of tries.entries()) {
      const name = describeAttempt(attempt);
      report({ outcomes, leftOut, failures: tried, running: `Trying ${name}${count(index, tries)}` });
      const result = await runStory(paths[attempt.path]!.trace.story.id, attempt.failure, signal);
      tried = [...tried, { name, attempt, ...failureOutcome(result, attempt) }];
    }
    report({ outcomes, failures: tried, running: undefined });
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

/** Builds the flow from the runs so far, and returns its root nodes. */
export function drawFlow(progress: Progress): FlowNode[] {
  const { roots, paths } = mergeRuns(tracesOf(progress));
  for (const { attempt, trace } of progress.failures) if (trace) addFailure(paths, attempt, trace);
  tellBranchesApart(roots);
  return roots;
}
