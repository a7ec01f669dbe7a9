import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { serve } from './serve.mjs';
import { buildFolder, STORYBOOKS } from './storybooks.mjs';

/** Serves each Storybook that has been built and has no URL yet, for as long as the tests run. */
export default async function serveStorybooks() {
  const servers = [];
  for (const [name, { variable }] of Object.entries(STORYBOOKS)) {
    if (process.env[variable] || !existsSync(join(buildFolder(name), 'iframe.html'))) continue;
    const server = await serve(buildFolder(name));
    process.env[variable] = server.url;
    servers.push(server);
  }
  return () => Promise.all(servers.map((server) => server.close()));
}
