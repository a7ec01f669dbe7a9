// Outside `act`, React runs `useEffect` cleanups one task after the commit that removed their component. Until then,
// even a correctly written component's timers and subscriptions keep running.
import type { Recording } from '../core/recording';
import type { Instance, ReactState } from './state';

/** Records that the instance has a cleanup to run when it unmounts. */
export function noteCleanUp({ recorder }: ReactState, instance: Instance): void {
  if (instance.cleansUp) return;
  instance.cleansUp = true;
  if (instance.mountEvent && instance.mount === recorder.run?.key.mount)
    recorder.run?.change(instance.mountEvent, { cleansUp: true });
}

/**
 * Call this after a commit. A parent may stop its child's work, so any cleanup in the commit counts for each unmount.
 */
export function awaitCleanUps(react: ReactState, run: Recording): void {
  if (react.mayCleanUp) for (const unmount of react.unmounts) run.change(unmount, { cleanUpPending: true });
  else react.unmounts = [];
}

/** Call this when React has run the passive effects of its latest commit. */
export function onCleanedUp(react: ReactState): void {
  if (react.unmounts.length === 0) return;
  react.recorder.observe('React', (run) => {
    const cleanedUp = { at: run.now(), after: run.events.length };
    for (const unmount of react.unmounts.splice(0)) run.change(unmount, { cleanUpPending: undefined, cleanedUp });
  });
}
