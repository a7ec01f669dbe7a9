import { parseArgs } from 'node:util';
import { STORY_STATES, type StoryState } from '../../flow/sweep/missing-stories';
import { refuse } from '../flags';
import { readTestOptions, TEST_FLAGS, type TestOptions } from '../test-options';
import { splitCommand } from '../user-command/split-command';

export interface FailuresOptions extends TestOptions {
  /** Only the work with one of these ids is tried. */
  work: string[];
  /** The error statuses to try besides 500. */
  statuses: number[];
  write: boolean;
  /** The states that get a story. */
  states: StoryState[];
}

export const USAGE = `Usage: act-timeline failures [options] -- COMMAND
       act-timeline failures --url URL [options]

Finds the loading and error states that your application lacks. It runs your tests or stories, and then holds, fails and
empties each request, mock function and function arg that they reach. On a dev server it also offers a story for each
state that a component has and no story shows.

  --url URL        a running Storybook that has the addon
  --write          add those stories to their files; without it, they are printed as a diff
  --state NAME     offer only stories of this state: loading, error, empty or offline; may be repeated (the first three)
  --stories GLOB   only stories or tests whose id matches, such as 'search--*'; may be repeated
  --work NAME      only this work, such as 'UserList GET /api/users'; may be repeated. No results are stored
  --status N       also fail with this status, such as 401, 404 or 422; may be repeated
  --workers N      how many stories to run at a time (1)
  --shard I/N      only the Ith of N parts of the stories or tests
  --budget TIME    start no new run after this long, such as 90s or 10m (no limit)
  --timeout TIME   stop a run after this long (30s for a story, ten times the first run for a command)
  --json           print the result as JSON

Exit code: 0 nothing found, 1 a finding that is not in the baseline, 2 could not run, or found nothing but left work untried.`;

const readStatus = (text: string): number =>
  /^[45]\d\d$/.test(text) ? Number(text) : refuse('status', 'an error status such as 404', text);

const readState = (text: string): StoryState =>
  STORY_STATES.find((state) => state === text) ?? refuse('state', 'loading, error, empty or offline', text);

/** The options on a command line, or nothing when it asks for help. Throws at a mistake. */
export function readOptions(argv: string[]): FailuresOptions | undefined {
  const [args, command] = splitCommand(argv);
  const several = { type: 'string', multiple: true } as const;
  const { values } = parseArgs({
    args,
    options: { ...TEST_FLAGS, write: { type: 'boolean' }, work: several, status: several, state: several },
  });
  if (values.help) return undefined;
  return {
    ...readTestOptions(values, command),
    work: values.work ?? [],
    write: values.write ?? false,
    states: [...new Set(values.state?.map(readState) ?? STORY_STATES.slice(0, 3))],
    statuses: [...new Set(values.status?.flatMap((list) => list.split(',')).map(readStatus))].filter(
      (one) => one !== 500,
    ),
  };
}
