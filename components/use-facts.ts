import { useResource, type Resource } from './use-resource';

const byLastWords = (phrase: string, count: number): string =>
  `/api/facts?${new URLSearchParams({ about: phrase.split(' ').slice(-count).join(' ') })}`;

/** Facts about a phrase's last two words or, if there are none, about its last word. Idle without a phrase. */
export function useFacts(phrase: string | undefined): Resource<string[]> {
  const narrow = useResource<string[]>(phrase ? byLastWords(phrase, 2) : undefined);
  const missed = narrow.status === 'loaded' && narrow.data.length === 0;
  const wide = useResource<string[]>(phrase && missed ? byLastWords(phrase, 1) : undefined);
  return missed ? wide : narrow;
}
