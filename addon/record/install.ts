import type { Recorder } from './api';
import { natives } from './natives';
import { here } from './origin';
import { Phases } from './phases';
import { installPromiseProbe } from './probes/browser-promises';
import { installErrorProbe, recordError } from './probes/errors';
import { installFetchProbe } from './probes/fetch';
import { installInputProbe } from './probes/inputs';
import { installInstrumenterProbe, listInInteractions, restoreUrl, watchCalls } from './probes/instrumenter';
import { installMessageProbe } from './probes/messages';
import { installMswProbe } from './probes/msw';
import { runStep } from './probes/steps';
import { installTimerProbe } from './probes/timers';
import { installXhrProbe } from './probes/xhr';
import { asToolkitAct, markMisuse, openAct } from './react/act';
import { installReactProbe } from './react/devtools-hook';
import { connectReact } from './react/renderers';
import { elementsOf } from './react/roots';
import { active, type Recording } from './recording';
import { resumeIn, scopes, TOOLING } from './scope';
import { comeToRest, isDigesting, oneOffWork } from './settle';
import { captureStack } from './site';

const refreshListeners = new Set<() => void>();

const PROBES = {
  React: () => installReactProbe(() => refreshListeners.forEach((listener) => listener())),
  step: installInstrumenterProbe,
  timer: installTimerProbe,
  fetch: installFetchProbe,
  XMLHttpRequest: installXhrProbe,
  MSW: installMswProbe,
  promise: installPromiseProbe,
  input: installInputProbe,
  message: installMessageProbe,
  error: installErrorProbe,
};

const installFaults = new Map<string, unknown>();

const recorder = {
  natives,
  get run(): Recording | undefined {
    return active.run;
  },
  asTooling: <Result>(work: () => Result): Result => scopes.within(TOOLING, work),
  isDigesting,
  elementsOf,

  // For the story's lifecycle.
  begin(...args: ConstructorParameters<typeof Phases>): Phases {
    const phases = new Phases(...args);
    installFaults.forEach((error, probe) => phases.run.reportFault(`${probe} probe`, error));
    return phases;
  },
  /** Why there is no run, when a story is shown all the same. */
  idle: undefined as 'docs' | 'disabled' | undefined,
  refreshListeners,
  connectReact,
  restoreUrl,
  watchCalls,
  recordError,
  /** Its first frame names the recorder's own script. */
  ownStack: new Error().stack ?? '',

  // For the toolkit.
  here,
  scopes,
  resumeIn,
  runStep,
  listInInteractions,
  openAct,
  asToolkitAct,
  markMisuse,
  captureStack,
  comeToRest,
  oneOffWork,
} satisfies Recorder & Record<string, unknown>;

/** The recorder with all that the lifecycle and the toolkit need of it. */
export type FullRecorder = typeof recorder;

export function install(): void {
  if (globalThis.__ACT_TIMELINE_RECORDER__) return;
  globalThis.__ACT_TIMELINE_RECORDER__ = recorder;
  for (const [probe, installProbe] of Object.entries(PROBES)) {
    try {
      installProbe();
    } catch (error) {
      installFaults.set(probe, error);
    }
  }
}

declare global {
  var __ACT_TIMELINE_RECORDER__: FullRecorder | undefined;
}
