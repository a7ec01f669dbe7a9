// @vitest-environment jsdom
import * as dom from '@testing-library/dom';
import userEvent from '@testing-library/user-event';
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { timerProbe } from '../probes/timers';
import { instrumenterProbe } from './instrumenter';
import { testingLibraryProbe } from './testing-library';

// MSW's worker and Storybook's real instrumenter need a browser: see tests/recorder.

test("a wait of the real Testing Library is a step, and its timers are not the story's", async () => {
  const { events } = recording(testingLibraryProbe, timerProbe);
  let tries = 0;
  await dom.waitFor(() => expect(++tries).toBe(3), { interval: 1, timeout: 20_000 });
  expect(events('step')).toMatchObject([{ type: 'wait', end: expect.any(Number) }]);
  expect(events('timer')).toEqual([]);
});

test('the stand-in for the instrumenter makes steps of calls, and none of the calls inside them', async () => {
  const { recorder, events } = recording(testingLibraryProbe, instrumenterProbe, timerProbe);
  const { screen, waitFor, ...test } = globalThis.__STORYBOOK_ADDON_INTERACTIONS_INSTRUMENTER__.instrument({
    ...dom,
    userEvent,
  });
  recorder.testModule.loaded();
  document.body.innerHTML = '<input type="password" aria-label="PIN">';
  await test.userEvent.type(screen.getByLabelText('PIN'), 'hunter22');
  await waitFor(() => screen.getByLabelText('PIN'), { timeout: 9000 });
  expect(events('step')).toMatchObject([
    { type: 'query', label: 'getByLabelText("PIN")' },
    { type: 'user-event', label: 'userEvent.type(<input "PIN">, •••)' },
    { type: 'wait', timeout: 9000 },
  ]);
  expect(location.search).toBe('');
});
