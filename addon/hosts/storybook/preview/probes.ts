import { createAsyncContext } from '../../../record/core/async-context';
import { Recorder, type Probe } from '../../../record/core/recorder';
import { instrumenterProbe } from '../../../record/libraries/instrumenter';
import { mswProbe } from '../../../record/libraries/msw';
import { storybookProbe } from '../../../record/libraries/storybook';
import { testingLibraryProbe } from '../../../record/libraries/testing-library';
import { promiseProbe } from '../../../record/probes/browser-promises';
import { errorProbe } from '../../../record/probes/errors';
import { fetchProbe } from '../../../record/probes/fetch';
import { inputProbe } from '../../../record/probes/inputs';
import { messageProbe } from '../../../record/probes/messages';
import { screenProbe } from '../../../record/probes/screen';
import { timerProbe } from '../../../record/probes/timers';
import { xhrProbe } from '../../../record/probes/xhr';
import { reactProbe } from '../../../record/react/probe';

/** Libraries are asked in this order. */
export const PROBES: Probe[] = [
  reactProbe,
  testingLibraryProbe,
  storybookProbe,
  instrumenterProbe,
  mswProbe,
  screenProbe,
  timerProbe,
  fetchProbe,
  xhrProbe,
  promiseProbe,
  inputProbe,
  messageProbe,
  errorProbe,
];

/** Runs at the top of the preview's page, before React loads. */
export function installRecorder(): void {
  if (globalThis.__ACT_TIMELINE_RECORDER__) return;
  const recorder = (globalThis.__ACT_TIMELINE_RECORDER__ = new Recorder(createAsyncContext()));
  recorder.install(PROBES);
}
