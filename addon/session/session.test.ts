// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { sources } from '../../tests/harness/recorder';
import { readParameters } from '../diagnose/parameters';
import { createAsyncContext } from '../record/core/async-context';
import { Recorder } from '../record/core/recorder';
import { testingLibraryProbe } from '../record/libraries/testing-library';
import { Locator } from '../record/locate/locator';
import { inputProbe } from '../record/probes/inputs';
import { screenProbe } from '../record/probes/screen';
import { timerProbe } from '../record/probes/timers';
import { reactProbe } from '../record/react/probe';
import { updates } from '../trace/queries';
import { Session } from './session';

const recorder = new Recorder(createAsyncContext());
recorder.install([reactProbe, testingLibraryProbe, screenProbe, timerProbe, inputProbe]);

/** A whole host. */
async function run(name, render, play) {
  const mount = { story: { id: name, title: 'Host', name } };
  const session = new Session({
    recorder,
    locator: new Locator(recorder, sources),
    mount,
    canvas: document.body,
    settings: readParameters({ settle: 5000 }),
  });
  session.phases.render();
  render();
  session.phases.play();
  await play();
  await session.phases.settle();
  return session.result().finally(session.phases.end.bind(session.phases));
}

const { createElement, useState } = await import('react');
const { cleanup, fireEvent, render, screen } = await import('@testing-library/react');

function Saver() {
  const [text, setText] = useState('Save');
  const save = () => (setText('Saving'), setTimeout(() => setText('Saved'), 20));
  return createElement('button', { onClick: save }, text);
}

const renderSaver = () => (cleanup(), render(createElement(Saver)));
const click = () => void fireEvent.click(screen.getByRole('button'));
const verdicts = (trace) => updates(trace, { component: 'Saver' }).map(({ verdict, after }) => `${verdict} ${after}`);

test('a test that ends too early gets its verdicts, its cause and its finding', async () => {
  const trace = await run('early', renderSaver, click);
  expect(verdicts(trace)).toEqual(['act "Saving"', 'late "Saved"']);
  expect(trace).toMatchObject({ status: 'passed', unobserved: [], pending: [] });
  expect(trace.findings).toMatchObject([
    {
      rule: 'late-update',
      cause: expect.stringMatching(/click on button "Sav.*" → 20 ms timer → session\.test\.ts:\d+$/),
      fix: expect.stringContaining("'Saved'"),
    },
  ]);
});

test('one that waits is clean', async () => {
  const trace = await run('waits', renderSaver, () => (click(), screen.findByText('Saved', {}, { timeout: 20_000 })));
  expect(verdicts(trace)).toEqual(['act "Saving"', 'awaited "Saved"']);
  expect(trace).toMatchObject({ status: 'passed', unobserved: [], findings: [] });
});

test('one in which React renders nothing is not called clean', async () => {
  const trace = await run(
    'nothing',
    () => {},
    () => {},
  );
  expect(trace.unobserved).toMatchObject([{ reason: expect.stringContaining('React rendered nothing') }]);
});
