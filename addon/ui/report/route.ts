// A link names a test by its id, so it opens the same test in the report of another run.
import { useSyncExternalStore } from 'react';
import type { Race, Report, Result } from './report';

type Named = Pick<Result, 'story' | 'variant'>;

/** `encodeURIComponent` throws on half of a surrogate pair, which a shortened name can end in. */
const encode = (text: string): string => encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));

const linkTo = (page: string, id: string, which: string | undefined): string =>
  `#/${page}/${encode(id)}${which ? `/${encode(which)}` : ''}`;

export const storyLink = ({ story, variant }: Named): string => linkTo('test', story.id, variant);

export const raceLink = ({ storyId, key, schedule }: Race): string => linkTo('races', storyId, key ?? schedule);

export const OVERVIEW_LINK = '#/';

function subscribe(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

export const useHash = (): string => useSyncExternalStore(subscribe, () => location.hash);

/** `gone` is the id in a link that leads nowhere in this report. The overview has none of the three. */
interface Route {
  result?: Result;
  race?: Race;
  gone?: string;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function routeOf(hash: string, { results, races }: Pick<Report, 'results' | 'races'>): Route {
  const [, page, id = '', rest = ''] = /^#\/(test|races?|story)\/([^/]*)\/?(.*)$/.exec(hash) ?? [];
  if (page === 'test') {
    const result =
      results.find((one) => storyLink(one) === hash) ?? results.find(({ story }) => story.id === decoded(id));
    return result ? { result } : { gone: decoded(id) };
  }
  if (page === 'races') {
    const race = races.find((one) => raceLink(one) === hash);
    return race ? { race } : { gone: `The race in ${decoded(id)}` };
  }
  // Earlier reports linked by position. A story's link also had its id, with other characters replaced.
  if (page === 'race') return races[Number(id)] ? { race: races[Number(id)] } : { gone: 'That race' };
  const result = page && results.find(({ story }) => story.id.replace(/[^\w-]/g, '_') === rest);
  return result ? { result } : page ? { gone: rest } : {};
}
