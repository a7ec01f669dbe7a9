// Runs a story that is not on disk yet, on a dev server.
import { basename } from 'node:path';
import { EDITS_COOKIE, FIX_PARAMETER } from '../../hosts/storybook/shared/edits-protocol';
import { trialQuery } from '../../hosts/storybook/shared/trial-link';
import type { Trace } from '../../trace/trace';
import { withCopies } from '../fix/test-runs';
import type { Driver } from '../hunt/driver';

/**
 * Runs in the page. The server's index lists only the stories on disk, so this adds the one that the address names, as a
 * copy of another entry of its file. Playwright sends this function as text, so it cannot use anything outside its body.
 */
export function listNewStory(): void {
  const query = new URLSearchParams(location.search);
  const [id, like] = [query.get('id'), query.get('actTimelineLike')];
  if (!id || !like) return;
  const real = fetch;
  async function withStory(response: Response): Promise<Response> {
    const index = (await response.json()) as { entries: Record<string, object> };
    index.entries[id!] = { ...index.entries[like!], id };
    return Response.json(index);
  }
  globalThis.fetch = (input, init) =>
    input === './index.json' ? real(input, init).then(withStory) : real(input, init);
}

/** `text` is the new text of the file at `path`, which has the story `like` on disk. */
export function runNewStory(
  driver: Driver,
  id: string,
  like: string,
  path: string,
  text: string,
): Promise<Trace | 'disabled'> {
  return withCopies(new Map([[path, text]]), (folder) => {
    driver.cookie = { name: EDITS_COOKIE, value: basename(folder) };
    driver.query = `&${new URLSearchParams({ actTimelineLike: like, [FIX_PARAMETER]: '1' })}${trialQuery(id)}`;
    return driver.run(id).finally(() => (driver.cookie = undefined));
  });
}
