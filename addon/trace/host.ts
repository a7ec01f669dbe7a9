import type { Trace } from './trace';

/** Facts about the host that ran a story or test. Rules, `hunt` and `fix` read these, and never the host's name. */
export interface Host {
  name: NonNullable<Trace['runner']> | 'storybook';
  /** The act environment is on, so React prints a warning for every `unguarded` or `late` update, however harmless. */
  reactWarns: boolean;
  /** Recording continues through the hooks that follow the test, which unmount everything. */
  recordsCleanUp: boolean;
  /** The host waits for pending work after the test by default, so work that ends then can still produce a finding. */
  hasSettleWindow: boolean;
  /** The host fails a slow test while the test is still awaiting a step, and the trace contains that error. */
  timesOut: boolean;
  /** The host renders the component. Otherwise the test does, often through a helper that many tests share. */
  renders: boolean;
  /** The host ships its own Testing Library, whose events are always inside `act` and are written with `await`. */
  bringsTestingLibrary: boolean;
  /** Other tasks can run between the end of a wait and the test's next line, so a schedule may pause there. */
  canPauseBetweenSteps: boolean;
  /** Testing Library advances the host's fake timers while it waits. */
  waitsAdvanceFakeTimers: boolean;
  /** A race is replayed by a command, which shows nothing unless the test fails. */
  replaysByCommand: boolean;
  /** `story.title` is the path of the test's file. */
  titleIsFile: boolean;
}

const STORYBOOK: Host = {
  name: 'storybook',
  reactWarns: false,
  recordsCleanUp: false,
  hasSettleWindow: true,
  timesOut: false,
  renders: true,
  bringsTestingLibrary: true,
  canPauseBetweenSteps: true,
  waitsAdvanceFakeTimers: true,
  replaysByCommand: false,
  titleIsFile: false,
};

const JEST: Host = {
  name: 'jest',
  reactWarns: true,
  recordsCleanUp: true,
  hasSettleWindow: false,
  timesOut: true,
  renders: false,
  bringsTestingLibrary: false,
  canPauseBetweenSteps: false,
  waitsAdvanceFakeTimers: true,
  replaysByCommand: true,
  titleIsFile: true,
};

const VITEST: Host = { ...JEST, name: 'vitest', waitsAdvanceFakeTimers: false };

const HOSTS = { storybook: STORYBOOK, jest: JEST, vitest: VITEST };

/** A stored trace has only the host's name, so we look up the facts by name. */
export const hostOf = ({ runner }: Pick<Trace, 'runner'>): Host => HOSTS[runner ?? 'storybook'];
