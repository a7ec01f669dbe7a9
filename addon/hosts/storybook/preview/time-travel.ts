import { keepSnapshots } from '../../../session/snapshots';
import { PREVIEW_PAGE } from './page';
import { publish } from './publish-snapshots';
import type { Feature } from './story-session';

/** Keeps a run's DOM snapshots, for the finished trace and for the panel. */
export const timeTravel: Feature = (session) => {
  const onScreen: (() => void) | undefined = session.headless ? undefined : publish(session, () => screens.buffer);
  const screens = keepSnapshots(session, PREVIEW_PAGE, onScreen);
};
