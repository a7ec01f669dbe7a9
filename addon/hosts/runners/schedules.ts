// How `act-timeline hunt` and its replay commands reach the tests: through the environment, which every worker inherits.
import { readFileSync } from 'node:fs';
import { isSameTest, matchTests } from '../../store/test-id';

/** `<test id>=<schedule>`. */
export const SCHEDULE = 'ACT_TIMELINE_SCHEDULE';
/** The path of a JSON file with `Schedules`. */
export const SCHEDULES = 'ACT_TIMELINE_SCHEDULES';
/** Has each test that ends with an update unrendered wait for React, so that its trace says what that shows. */
export const LOOK = 'ACT_TIMELINE_LOOK';

/** By the name of a file's log, its tests as the first run had them. */
export type Schedules = Record<string, { id: string; schedule?: string }[]>;

/** Reads the schedules that this process has for a file. The function gives one for each of its tests, by their ids. */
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
