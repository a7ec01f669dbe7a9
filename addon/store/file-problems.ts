import type { Story } from '../trace/events';
import type { Trace } from '../trace/trace';
import { noVerdicts } from '../trace/verdict';
import type { FileRun, LoggedTest } from './file-log';

/** What went wrong with a file of tests, apart from the results of its tests. */
export interface FileProblem {
  title: string;
  project?: string;
  /** In full sentences. */
  summary: string;
  errors: string[];
  /** True if something failed, and false if results are only missing. */
  hasFailed: boolean;
}

/** A killed process can leave hundreds of tests unrun, and the summary is one sentence. */
const MAX_NAMED = 3;

function notRun(tests: readonly LoggedTest[]): string | false {
  const names = tests.filter(({ status }) => !status).map(({ story }) => `"${story.name}"`);
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
  const count = names.length === 1 ? '1 test' : `${names.length} tests`;
  return names.length > 0 && `${count} did not run: ${names.slice(0, MAX_NAMED).join(', ')}${more}.`;
}

function summaryOf({ tests, errors, isFinished }: FileRun): string {
  if (!tests) return isFinished ? 'It did not load.' : 'It did not load: its process exited or was killed.';
  const running = tests.find(({ status }) => status === 'running');
  const when = running ? ` during "${running.story.name}"` : '';
  return [
    !isFinished && `It is unfinished: its process exited or was killed${when}.`,
    errors.length > 0 && 'It had an error outside any test.',
    notRun(tests),
  ]
    .filter(Boolean)
    .join(' ');
}

export function problemOf(file: FileRun): FileProblem | undefined {
  const { title, visit, errors } = file;
  const summary = summaryOf(file);
  return summary ? { title, project: visit.project, summary, errors, hasFailed: errors.length > 0 } : undefined;
}

export const failuresIn = ({ tests = [], errors }: FileRun): number =>
  errors.length + tests.filter(({ status }) => status === 'failed' || status === 'gated').length;

/** Why the run that these files belong to may not have reached all of its files. */
export function whyStopped(files: readonly [FileRun, ...FileRun[]]): string | undefined {
  const { bail = Infinity } = files[0].run;
  if (files.reduce((sum, file) => sum + failuresIn(file), 0) >= bail) return '--bail stopped the run after a failure';
  return files.some(({ isFinished }) => !isFinished) ? 'a process exited or was killed' : undefined;
}

/** Creates a trace for a test when only its result is known. */
export const emptyTrace = (story: Story, runner: Trace['runner'], error?: string): Trace => ({
  version: 1,
  story,
  runner,
  status: error === undefined ? 'passed' : 'failed',
  duration: 0,
  unobserved: [],
  counts: noVerdicts(),
  pending: [],
  events: error === undefined ? [] : [{ kind: 'error', id: 1, at: 0, type: 'story', message: error }],
  findings: [],
});
