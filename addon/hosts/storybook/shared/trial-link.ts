// Tells a story, through its address, to list its async work or to try one piece of it.
import type { Trial } from '../../../trace/trial';

/** Stored links name it, so it cannot change. Its value is `<story id> list`, or `<story id> <as><key> <nth> <name>`. */
const PARAMETER = 'actTimelineTry';

export const trialQuery = (storyId: string, trial?: Trial): string =>
  `&${PARAMETER}=${encodeURIComponent([storyId, ...(trial ? [`${trial.as}${trial.key ?? ''}`, trial.nth, trial.name] : ['list'])].join(' '))}`;

export function linkedTrial(search: string, storyId: string): Trial | 'list' | undefined {
  const written = new URLSearchParams(search).get(PARAMETER);
  if (written === `${storyId} list`) return 'list';
  const [, id, as = '', key, nth, name = ''] =
    /^(\S+) (held|repeat|answer|empty|filled|offline|[45]\d\d)(\d+)? (\d+) (.+)$/s.exec(written ?? '') ?? [];
  return id === storyId
    ? { name, nth: Number(nth), as: Number(as) || (as as Trial['as']), key: Number(key) || undefined }
    : undefined;
}
