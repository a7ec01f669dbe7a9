// How `act-timeline hunt` and its replay commands reach the tests: through the environment, which every worker inherits.
import { readFileSync } from 'node:fs';

/** `<test id>=<schedule>`. */
export const SCHEDULE = 'ACT_TIMELINE_SCHEDULE';
/** The path of a JSON file with a schedule for each test's id. */
export const SCHEDULES = 'ACT_TIMELINE_SCHEDULES';
export const OUTPUT = 'ACT_TIMELINE_OUTPUT_DIR';
/** Has each test that ends with an update unrendered wait for React, so that its trace says what that shows. */
export const LOOK = 'ACT_TIMELINE_LOOK';
/** A file beside that one, which says that the setup file has loaded. */
export const LOADED = '.loaded';

/** The schedules that this process has been given, by test id. */
export function givenSchedules(): Map<string, string> {
  const { [SCHEDULE]: one, [SCHEDULES]: file } = process.env;
  if (file) return new Map(Object.entries(JSON.parse(readFileSync(file, 'utf8')) as Record<string, string>));
  if (!one) return new Map();
  const [, id, schedule] = /^([a-z\d-]+)=(.*)$/s.exec(one) ?? [];
  if (!id) throw new Error(`${SCHEDULE} must be a test's id, "=" and a schedule, as act-timeline hunt prints it.`);
  return new Map([[id, schedule!]]);
}
