import { FIX_PARAMETER } from '../shared/edits-protocol';
import type { Feature } from './story-session';

// Read this at load time, because Storybook rewrites the URL.
const isFixRun = new URLSearchParams(globalThis.location?.search).has(FIX_PARAMETER);

/** Work that is still making late updates after this long is unlikely to end. */
const LONGEST_FOLLOW = 5_000;

/** To choose a wait, `fix` has to know all that is on screen, and what the last of a story's late updates shows. */
export const fixRun: Feature = ({ run, phases }) => {
  if (!isFixRun) return;
  run.listsWholeScreen = true;
  let seen = 0;
  phases.staysOpen = (openFor) => {
    const hasMore = run.counts.late > seen;
    seen = run.counts.late;
    return hasMore && openFor < LONGEST_FOLLOW;
  };
};
