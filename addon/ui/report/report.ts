import { causesIn, type Cause, type TracedFinding } from '../../diagnose/causes';
import type { Source, Story } from '../../trace/events';
import type { SweepFinding } from '../../trace/sweep';
import type { Trace } from '../../trace/trace';
import type { Edit } from '../CandidateEdit';
import type { CoverageRow } from './coverage';
import type { Entry } from '../../store/baseline/tally';
import type { FileProblem } from '../../store/file-problems';
import type { Unread } from '../../store/find-results';

/**
 * `todo` means error findings that are only reported. `unchecked` means `test: 'off'`, or that the run was an
 * experiment.
 */
export type Status = 'failed' | 'todo' | 'unobserved' | 'warned' | 'accepted' | 'unchecked' | 'clean';

/** The number under which the HTML file holds a trace. */
export type TraceSlot = number;

export interface ListedFinding extends TracedFinding {
  /** `expected` by the story's parameters, `accepted` by the baseline, or `open`. */
  status: 'open' | 'expected' | 'accepted';
  edit?: Edit;
  /** For a finding of `act-timeline failures`: the trial that shows it, and the index of the screen in its snapshots. */
  trial?: Pick<SweepFinding, 'screen' | 'replay' | 'frame'> & { slot?: TraceSlot };
  /** The later story that this story's work leaked into. */
  seenIn?: Pick<Result, 'story' | 'variant'>;
}

/** The report's summary of one story. It holds no events, so thousands fit in memory. */
export interface Result extends Pick<Trace, 'story' | 'runner' | 'duration' | 'counts' | 'policy'> {
  /** Absent for a story that is blamed in another story's trace, but has no trace of its own. */
  slot?: TraceSlot;
  /** The browser, the project or the folder, when the story has several traces. */
  variant?: string;
  status: Status;
  /** Whether this result makes the command exit with code 1. */
  failing: boolean;
  /** What the story threw. */
  error?: string;
  explanation?: string;
  /** Messages other than findings: what was not observed, invalid parameters, and expected rules that did not fire. */
  remarks: string[];
  findings: ListedFinding[];
}

/** A race, or a flaky test that no schedule fails every time. */
export interface Race {
  storyId: string;
  /** Absent in the results of an early version. */
  story?: Story;
  /** It is in a Jest or Vitest test. */
  isTest?: boolean;
  /** Tells the races of one story apart, in the same way in every run. */
  key?: string;
  name: string;
  error: string;
  sentence?: string;
  /** Absent for a flaky test, as is `replayUrl`. */
  schedule?: string;
  advice?: string;
  /** A link for a story, and a command for a test. */
  replayUrl?: string;
  /** The step that relies on luck. */
  source?: Source;
  /** The baseline accepts it. */
  isKnown?: boolean;
  passing?: TraceSlot;
  failing?: TraceSlot;
}

/** The data from which every format of the report is built, as plain JSON. */
export interface Report {
  /** When the earliest of the runs began, in ISO 8601. */
  startedAt?: string;
  /** Sorted by name. */
  results: Result[];
  /** The test files that did not load, did not finish, or had an error outside their tests. */
  files: FileProblem[];
  /** A hunt's results were among the files. */
  hunted: boolean;
  races: Race[];
  /** The stories that a hunt has not searched and is likeliest to find a race in, the likeliest first. */
  suspects: { storyId: string; name: string; text: string }[];
  /** Stories that failed in every run of the hunt. */
  broken: { storyId: string; error: string }[];
  /** Stories for which the hunt got no result. */
  unfinished: { storyId: string; reason: string }[];
  /** Each piece of async work, if the results of `act-timeline failures` were among the files. */
  coverage?: CoverageRow[];
  /** Entries of the baseline that no longer occur. */
  gone: Entry[];
  unread: Unread[];
  notes: string[];
}

export const emptyReport = (): Report => ({
  ...{ results: [], files: [], hunted: false, races: [], suspects: [] },
  ...{ broken: [], unfinished: [], gone: [], unread: [], notes: [] },
});

export type ListedCause = Cause<Result, ListedFinding>;

/** The causes of the findings with one status, those of the most stories first. */
export const causesOf = (results: readonly Result[], status: ListedFinding['status']): ListedCause[] =>
  causesIn(
    results.flatMap((test) =>
      test.findings.filter((finding) => finding.status === status).map((finding) => ({ test, finding })),
    ),
  );

/** Whether a story has problems other than its findings. */
export const hasTrouble = ({ error, remarks }: Result): boolean => error !== undefined || remarks.length > 0;

/** Returns 1 if something was found. Otherwise returns 2 if a result is missing, since the run may not be clean. */
export function exitCode({ results, files, races, broken, unfinished, unread }: Report, allowTodo: boolean): number {
  const hasFailure = results.some(({ failing }) => failing) || files.some(({ hasFailed }) => hasFailed);
  if (hasFailure || races.some(({ isKnown }) => !isKnown) || broken.length > 0) return 1;
  const blind = !allowTodo && results.some(({ status }) => status === 'unobserved');
  return blind || files.length + unfinished.length > 0 || unread.some(({ foreign }) => !foreign) ? 2 : 0;
}
