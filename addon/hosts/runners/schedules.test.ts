import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { testIds } from '../../store/test-id';
import { givenSchedules, SCHEDULE, SCHEDULES } from './schedules';

const ids = testIds('a.test.tsx', ['loads', 'saves']);

afterEach(() => void vi.unstubAllEnvs());

it("gives a replay command's schedule to its test alone", () => {
  vi.stubEnv(SCHEDULE, `${ids[1]}=v1; a=b`);
  expect(givenSchedules('log')(ids)).toEqual([undefined, 'v1; a=b']);
});

it('refuses a replay command with no id', () => {
  vi.stubEnv(SCHEDULE, 'v1; slow');
  expect(() => givenSchedules('log')).toThrow(`${SCHEDULE} must be a test's id`);
});

it("gives a hunt's schedules to the file that they are for", () => {
  const folder = scratchFolder({ 'schedules.json': { log: [{ id: ids[0], schedule: 'v1' }, { id: ids[1] }] } });
  vi.stubEnv(SCHEDULES, join(folder, 'schedules.json'));
  expect(givenSchedules('log')(ids)).toEqual(['v1', undefined]);
  expect(givenSchedules('other')(ids)).toEqual([undefined, undefined]);
});
