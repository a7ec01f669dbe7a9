import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';
import type { RequestEvent, UpdateEvent } from '../../trace/events';

/** Two requests, answered in the wrong order. The state goes through the three values. */
function race(
  [first, second, third]: string[],
  fields: Partial<UpdateEvent> = {},
  together?: Partial<RequestEvent>,
  url = '/api/users/2',
) {
  const story = new TraceBuilder();
  const older = story.answered(together ? story.mounted : story.add('input'));
  const newer = story.answered(together ? story.mounted : story.add('input'), { url, ...together });
  story.rendered(newer, { ...fields, verdict: 'awaited', before: first, after: second });
  story.endPlay().rendered(older, { ...fields, before: second, after: third });
  return story.rules();
}

test('an overwrite is stale, even by a list that holds the newer one', () => {
  expect(race(['null', '"Bo"', '"Ada"'], { verdict: 'late' })).toEqual(['stale-response']);
  expect(race(['[]', '["jam"]', '["jam", "jet"]'], {}, undefined, '/api/users/1?q=ja')).toEqual(['stale-response']);
  expect(race(['{}', '{ name: "Bo" }', '{ name: "Ada" }'], { updater: true })).toEqual(['stale-response']);
  expect(race(['null', '"Bo"', '"Ada"'], {}, {})).toEqual(['stale-response']);
});

test('appending, counting and flags are not', () => {
  expect(race(['[]', '["Bo"]', '["Bo", "Ada"]'], { updater: true })).toEqual([]);
  expect(race(['[]', '["Bo"]', '["Ada", …]'], { type: 'reducer' })).toEqual([]);
  expect(race(['2', '1', '0'], { updater: true })).toEqual([]);
  expect(race(['0', '1', '2'])).toEqual([]);
  expect(race(['[]', '["Bo"]', '["Bo", "Ada"]'])).toEqual([]);
  expect(race(['false', 'true', 'false'])).toEqual([]);
  expect(race(['null', '"Bo"', '"Bo"'])).toEqual([]);
});

test('nor are requests made in one go, to one URL or to different endpoints', () => {
  expect(race(['null', '"10:01"', '"10:00"'], {}, { url: '/api/users/1' })).toEqual([]);
  expect(race(['null', '"Posts loaded"', '"User loaded"'], {}, { url: '/api/posts' })).toEqual([]);
});
