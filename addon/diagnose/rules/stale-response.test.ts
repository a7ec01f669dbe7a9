import { expect, test } from 'vitest';
import { TraceBuilder } from '../../../tests/rules/trace-builder';
import type { RequestEvent } from '../../trace/events';

/** Two requests, answered in the wrong order. `together` has them made in one go. */
function race({ overwrites = true, together = false, ...second }: Partial<RequestEvent> & Record<string, unknown>) {
  const story = new TraceBuilder();
  const older = story.answered(together ? story.mounted : story.add('input'));
  const newer = story.answered(together ? story.mounted : story.add('input'), { url: '/api/users/2', ...second });
  const { cause } = story.rendered(newer);
  story.endPlay().rendered(older, { verdict: 'late', overwrote: overwrites ? cause : undefined });
  return story.rules();
}

test('an overwrite is stale, and stands for the late update that it is', () => {
  expect(race({})).toEqual(['stale-response']);
  expect(race({ together: true })).toEqual(['stale-response']);
  expect(race({ overwrites: false })).toEqual(['late-update']);
});

test('it is not for requests made in one go to one URL or to different endpoints, nor for different operations', () => {
  expect(race({ together: true, url: '/api/users/1' })).toEqual(['late-update']);
  expect(race({ together: true, url: '/api/posts' })).toEqual(['late-update']);
  expect(race({ operation: 'Posts' })).toEqual(['late-update']);
});
