import type { Story } from '../../trace/events';
import type { FileProblem } from '../../store/file-problems';
import { coverageLine } from './coverage';
import { causesOf, type ListedCause, type Race, type Report, type Result, type Status } from './report';

/** `1 story`, `2,000 stories`. */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;

/** `3 stories`, `1 other test`, `3 stories and 5 tests`. */
export function countedResults(results: readonly Result[], adjective = ''): string {
  const tests = results.filter(({ runner }) => runner).length;
  const stories = results.length - tests;
  return [
    stories > 0 && counted(stories, `${adjective}story`, `${adjective}stories`),
    tests > 0 && counted(tests, `${adjective}test`),
  ]
    .filter(Boolean)
    .join(' and ');
}

export const storyName = ({ title, name }: Story): string => `${title} / ${name}`;

/** A story's name, with the variant that distinguishes this trace from its other traces. */
export const resultName = ({ story, variant }: Result): string => storyName(story) + (variant ? ` (${variant})` : '');

export const fileName = ({ title, project }: Pick<FileProblem, 'title' | 'project'>): string =>
  title + (project ? ` (${project})` : '');

/** The first of these stories, and how many more there are. */
export const andOthers = (first: Result, others: readonly Result[]): string =>
  resultName(first) + (others.length > 0 ? ` and ${countedResults(others, 'other ')}` : '');

/** `47 tests (139 act warnings)`. */
export const countedIn = ({ all, warnings }: ListedCause): string =>
  countedResults(all.map(({ test }) => test)) + (warnings > 0 ? ` (${counted(warnings, 'act warning')})` : '');

export const CAUSES = 'Causes, the most frequent first';

export const STATUS_LABELS: Record<Status, string> = {
  failed: 'failed',
  todo: 'with findings to fix',
  unobserved: 'not observed',
  warned: 'with warnings',
  accepted: 'with accepted findings',
  unchecked: 'not checked',
  clean: 'clean',
};

export const STATUS_MEANINGS: Record<Status, string> = {
  failed: "The test failed, or a finding failed it under test: 'error'.",
  todo: "The test passed, but has a finding that is an error. Under the default, test: 'todo', that is only reported.",
  unobserved: 'The addon could not see all of the test, so there may be findings that it has missed.',
  warned: 'The test passed, and its findings are only warnings, which never fail a build.',
  accepted: 'All of its findings are in the baseline, or the test expects them.',
  unchecked: "The test has test: 'off', or ran as an experiment.",
  clean: 'The test passed, and the addon saw all of it and found nothing.',
};

/** The worst first. */
export const STATUSES = Object.keys(STATUS_LABELS) as Status[];

/** The number of stories with each status, worst first. Statuses with no stories are left out. */
export const tally = (results: readonly Result[]): { status: Status; count: number }[] =>
  STATUSES.map((status) => ({ status, count: results.filter((result) => result.status === status).length })).filter(
    ({ count }) => count > 0,
  );

/** `2 races and 1 flaky test, 1 of them in the baseline`. */
export function countedRaces(races: readonly Pick<Race, 'schedule' | 'isKnown'>[]): string {
  const flaky = races.filter(({ schedule }) => schedule === undefined).length;
  const known = races.filter(({ isKnown }) => isKnown).length;
  return [
    counted(races.length - flaky, 'race'),
    flaky > 0 ? ` and ${counted(flaky, 'flaky test')}` : '',
    known > 0 ? ` (${known} in the baseline)` : '',
  ].join('');
}

export const SUSPECTS = 'Possible races (npx act-timeline hunt checks them)';

/** The whole report in one line. */
export function headline({ results, files, races, hunted, broken, unfinished, unread, coverage }: Report): string {
  const statuses = tally(results).map(
    ({ status, count }) => `${count.toLocaleString('en-US')} ${STATUS_LABELS[status]}`,
  );
  const { length: causes } = causesOf(results, 'open');
  return [
    results.length > 0 && `${countedResults(results)}: ${statuses.join(', ')}.`,
    causes > 0 && `${counted(causes, 'cause')}.`,
    files.length > 0 && `${counted(files.length, 'test file')} failed or did not finish.`,
    hunted && `${countedRaces(races)}.`,
    broken.length > 0 && `${counted(broken.length, 'story', 'stories')} failed in the hunt with normal timing.`,
    unfinished.length > 0 && `The hunt did not finish ${counted(unfinished.length, 'story', 'stories')}.`,
    coverage && coverageLine(coverage),
    unread.length > 0 && `${counted(unread.length, 'file')} not read.`,
  ]
    .filter(Boolean)
    .join(' ');
}
