import { useSyncExternalStore } from 'react';
import type { TraceSlot } from './report';

/** The URL of a story's timeline. It includes the story's id only to make the link readable. */
export const storyLink = (slot: TraceSlot, storyId: string): string =>
  `#/story/${slot}/${storyId.replace(/[^\w-]/g, '_')}`;

export const raceLink = (index: number): string => `#/race/${index}`;

export const OVERVIEW_LINK = '#/';

function subscribe(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

/** The page that the URL names, or undefined for the overview. */
export function useRoute(): { page: string; index: number } | undefined {
  const [, page, index] = /^#\/(story|race)\/(\d+)/.exec(useSyncExternalStore(subscribe, () => location.hash)) ?? [];
  return page === undefined ? undefined : { page, index: Number(index) };
}
