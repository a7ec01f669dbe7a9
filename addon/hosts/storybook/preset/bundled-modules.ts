import type { IncomingMessage, ServerResponse } from 'node:http';
import { MODULES_QUERY, modulesIn } from '../../../record/locate/bundled-modules';
import { isDependencyBundle } from '../../../trace/tooling';

interface DevServer {
  middlewares: { use(handle: (request: IncomingMessage, response: ServerResponse, next: () => void) => void): void };
  transformRequest(url: string): Promise<{ code: string } | null>;
}

const ASKED = new RegExp(`[?&]${MODULES_QUERY}$`);

/** A Vite plugin that tells a page which packages a bundle contains, which saves loading megabytes of source map. */
export const bundledModules = {
  name: 'act-timeline:bundled-modules',
  configureServer(server: DevServer): void {
    const lists = new Map<string, string>();
    async function listOf(url: string): Promise<string> {
      if (!lists.has(url)) lists.set(url, JSON.stringify(modulesIn((await server.transformRequest(url))!.code)));
      return lists.get(url)!;
    }
    server.middlewares.use(({ url = '' }, response, next) => {
      if (!ASKED.test(url) || !isDependencyBundle(url.split('?', 1)[0]!)) return next();
      listOf(decodeURI(url.replace(ASKED, ''))).then(
        (list) => response.setHeader('content-type', 'application/json').end(list),
        () => next(),
      );
    });
  },
};
