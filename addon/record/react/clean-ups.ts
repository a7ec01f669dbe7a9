// Outside `act`, React runs the clean-ups of `useEffect` a task after the commit that removed their component.
// Until then its timers and subscriptions go on, however well it is written.
import type { Recording } from '../core/recording';
import type { Instance, ReactState } from './state';

/** The instance has something to run when it goes. */
export function noteCleanUp({ recorder }: ReactState, instance: Instance): void {
  if (instance.cleansUp) return;
  instance.cleansUp = true;
  if (instance.mountEvent && instance.mount === recorder.run?.key.mount)
    recorder.run?.change(instance.mountEvent, { cleansUp: true });
}

/** A commit is done. A parent may stop the work of its child, so any of the commit's clean-ups counts for each unmount. */
export function awaitCleanUps(react: ReactState, run: Recording): void {
  if (react.mayCleanUp) for (const unmount of react.unmounts) run.change(unmount, { cleanUpPending: true });
  else react.unmounts = [];
}

/** React has run the passive effects of its latest commit. */
export function onCleanedUp(react: ReactState): void {
  if (react.unmounts.length === 0) return;
  react.recorder.observe('React', (run) => {
    const cleanedUp = { at: run.now(), after: run.events.length };
    for (const unmount of react.unmounts.splice(0)) run.change(unmount, { cleanUpPending: undefined, cleanedUp });
  });
}
