// `act-timeline hunt` and its replay commands pass schedules in environment variables, which every worker inherits.
import { readFileSync } from 'node:fs';
import { isSameTest, matchTests } from '../../store/test-id';

/** `<test id>=<schedule>`. */
export const SCHEDULE = 'ACT_TIMELINE_SCHEDULE';
/** The path of a JSON file with `Schedules`. */
export const SCHEDULES = 'ACT_TIMELINE_SCHEDULES';
/**
 * Makes a test wait if it ends with an unrendered update, or with a check that may be too early. Its trace then shows
 * what the update renders, and what the pending work does. Its value is a JSON list of the files that are not to wait.
 */
export const LOOK = 'ACT_TIMELINE_LOOK';

/** Maps the name of each file's log to the tests that the file had in the first run. */
export type Schedules = Record<string, { id: string; schedule?: string }[]>;

/** Reads this process's schedules for a file. The returned function maps the file's test ids to their schedules. */
export function givenSchedules(logName: string): (ids: readonly string[]) => (string | undefined)[] {
  const { [SCHEDULE]: one, [SCHEDULES]: file } = process.env;
  if (file) {
    const tests = (JSON.parse(readFileSync(file, 'utf8')) as Schedules)[logName] ?? [];
    const earlier = tests.map(({ id }) => id);
    return (ids) => matchTests(earlier, ids).map((at) => tests[at]?.schedule);
  }
  if (!one) return () => [];
  const [, wanted, schedule] = /^([a-z\d-]+)=(.*)$/s.exec(one) ?? [];
  if (!wanted) throw new Error(`${SCHEDULE} must be a test's id, "=" and a schedule, as act-timeline hunt prints it.`);
  return (ids) => ids.map((id) => (isSameTest(id, wanted) ? schedule : undefined));
}

/** `file` is an absolute path. */
export const looksIn = (file: string): boolean =>
  process.env[LOOK] !== undefined && !(JSON.parse(process.env[LOOK]) as string[]).includes(file);
