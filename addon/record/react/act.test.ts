// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { MAX_BURST } from '../core/limits';
import { reactProbe } from './probe';

test('every scope of a long loop is recorded, and only the first ones and those after the loop cost a stack', async () => {
  const { recorder, run, events } = recording(reactProbe);
  const React = await import('react');
  await import('react-dom/client');
  recorder.react.connect(React);
  for (let count = 0; count < 2 * MAX_BURST; count++) React.act(() => {});
  await React.act(async () => {});
  React.act(() => {});
  const scopes = events('act').map((scope) => [run.siteOf(scope) !== undefined, scope.async === true]);
  expect(scopes).toHaveLength(2 * MAX_BURST + 2);
  expect([scopes[MAX_BURST - 1], ...scopes.slice(-3)]).toEqual([
    [true, false],
    [false, false],
    [false, true],
    [true, false],
  ]);
});
