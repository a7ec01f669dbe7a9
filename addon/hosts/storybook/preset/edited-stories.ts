import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { EDITS_COOKIE, EDITS_FOLDER, EDITS_HEADER, EDITS_LIST } from '../shared/edits-protocol';
import { wrappingTransforms, type Transform } from './transforms';

interface Server {
  config: { root: string };
  middlewares: { use(handler: (request: IncomingMessage, response: ServerResponse, next: () => void) => void): void };
}

const NAMED = new RegExp(`${EDITS_COOKIE}=(${EDITS_FOLDER}\\w+)`);

/** Returns the path of a file's edited copy, if the folder named in `text` (a cookie or a query) contains one. */
function copyOf(path: string, text: string | undefined): string | undefined {
  const folder = NAMED.exec(text ?? '')?.[1];
  try {
    const copies =
      folder && (JSON.parse(readFileSync(join(tmpdir(), folder, EDITS_LIST), 'utf8')) as Record<string, string>);
    return copies ? copies[resolve(path)] : undefined;
  } catch {
    // The `fix` command has ended and removed its folder.
    return undefined;
  }
}

/** A plugin may take the id of an edited copy for a path and read it, as that of react-docgen-typescript does. It is skipped. */
const unlessItReadsCopy = (transform: Transform): Transform =>
  function (...args) {
    if (!NAMED.test(args[1])) return transform.apply(this, args);
    return (async () => transform.apply(this, args))().catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT' && error.path === args[1]) return null;
      throw error;
    });
  };

/**
 * A Vite plugin that serves the edits of `act-timeline fix` and `failures` only to that command's browser. Each edited file is a
 * separate module, so no other page and no file on disk changes.
 */
export const editedStories = {
  name: 'act-timeline:edited-stories',
  enforce: 'pre',
  configResolved: wrappingTransforms(unlessItReadsCopy),
  configureServer({ config, middlewares }: Server): void {
    middlewares.use((request, response, next) => {
      response.setHeader(EDITS_HEADER, '1');
      const named = NAMED.exec(request.headers.cookie ?? '')?.[0];
      const [pathname = ''] = (request.url ?? '').split('?');
      const path = named && decodeURI(pathname.startsWith('/@fs/') ? pathname.slice(4) : config.root + pathname);
      // Vite's plugins detect a file's language from the end of its id.
      if (path && copyOf(path, named)) request.url = `${pathname}?${named}&lang.${pathname.split('.').at(-1)}`;
      next();
    });
  },
  load(id: string): string | null {
    const [path = '', query] = id.split('?');
    const copy = query && copyOf(path, query);
    return copy ? readFileSync(copy, 'utf8') : null;
  },
};
