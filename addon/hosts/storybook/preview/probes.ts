import { createAsyncContext } from '../../../record/core/async-context';
import { Recorder, type Probe } from '../../../record/core/recorder';
import { axeProbe } from '../../../record/libraries/axe';
import { instrumenterProbe } from '../../../record/libraries/instrumenter';
import { mswProbe } from '../../../record/libraries/msw';
import { rxjsProbe } from '../../../record/libraries/rxjs';
import { storybookProbe } from '../../../record/libraries/storybook';
import { testingLibraryProbe } from '../../../record/libraries/testing-library';
import { animationProbe } from '../../../record/probes/animations';
import { promiseProbe } from '../../../record/probes/browser-promises';
import { loadProbe } from '../../../record/probes/elements-loading';
import { errorProbe } from '../../../record/probes/errors';
import { fetchProbe } from '../../../record/probes/fetch';
import { fileProbe } from '../../../record/probes/files';
import { importProbe } from '../../../record/probes/imports';
import { indexedDbProbe } from '../../../record/probes/indexed-db';
import { inputProbe } from '../../../record/probes/inputs';
import { listenerProbe } from '../../../record/probes/listeners';
import { messageProbe } from '../../../record/probes/messages';
import { observerProbe } from '../../../record/probes/observers';
import { postTaskProbe } from '../../../record/probes/post-task';
import { screenProbe } from '../../../record/probes/screen';
import { secretProbe } from '../../../record/probes/secret-typing';
import { streamProbe } from '../../../record/probes/streams';
import { timerProbe } from '../../../record/probes/timers';
import { xhrProbe } from '../../../record/probes/xhr';
import { reactProbe } from '../../../record/react/probe';
import { schedulerProbe } from '../../../record/react/scheduler';
import { logHalfLoaded, NO_ANNOTATIONS } from '../shared/half-loaded';

/** Libraries are asked in this order. */
export const PROBES: Probe[] = [
  axeProbe,
  reactProbe,
  testingLibraryProbe,
  storybookProbe,
  instrumenterProbe,
  mswProbe,
  rxjsProbe,
  secretProbe,
  screenProbe,
  timerProbe,
  fetchProbe,
  xhrProbe,
  promiseProbe,
  inputProbe,
  messageProbe,
  schedulerProbe,
  listenerProbe,
  streamProbe,
  animationProbe,
  fileProbe,
  loadProbe,
  indexedDbProbe,
  importProbe,
  postTaskProbe,
  observerProbe,
  errorProbe,
];

/** Logs an error if a story renders without a run, which the addon's annotations start in the story's first loader. */
function expectAnnotations(recorder: Recorder): void {
  type Listener = (change: { newPhase: string }) => void;
  const channel = Reflect.get(globalThis, '__STORYBOOK_ADDONS_CHANNEL__') as
    Record<'on' | 'off', (event: string, listener: Listener) => void> | undefined;
  const check: Listener = ({ newPhase }) => {
    if (newPhase !== 'rendering') return;
    channel!.off('storyRenderPhaseChanged', check);
    if (!recorder.run && !recorder.idle) logHalfLoaded(NO_ANNOTATIONS);
  };
  channel?.on('storyRenderPhaseChanged', check);
}

/** Runs at the top of the preview's page, before React loads. */
export function installRecorder(): void {
  if (globalThis.__ACT_TIMELINE_RECORDER__) return;
  const recorder = (globalThis.__ACT_TIMELINE_RECORDER__ = new Recorder(createAsyncContext()));
  recorder.install(PROBES);
  addEventListener('load', () => expectAnnotations(recorder));
}
