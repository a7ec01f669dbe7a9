import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../tests/harness/serve.mjs';
import { devArguments } from '../../tests/harness/storybooks.mjs';
import { start } from './processes.mjs';

const TIMEOUT_MS = 180_000;

/** Starts `storybook dev`, by default on the fixtures, and resolves once it serves its preview. */
export async function startDevServer(config, env, cwd) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = start(devArguments(port, config), { env, cwd });
  let ended = false;
  server.exited.then(() => (ended = true));
  for (const limit = Date.now() + TIMEOUT_MS; !ended && Date.now() < limit; await sleep(250)) {
    const response = await fetch(`${url}/iframe.html`, { signal: AbortSignal.timeout(30_000) }).catch(() => {});
    if (response?.ok) return { url, stop: server.stop };
  }
  throw new Error(`The dev server did not start:\n${server.output()}`);
}
