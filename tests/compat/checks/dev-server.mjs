import { freePort } from '../../harness/serve.mjs';
import { start } from '../commands.mjs';
import { expect } from './browser.mjs';

/** Runs the project's dev server for as long as `work` takes. A failure carries what the server printed. */
export async function withDevServer(project, flags, work) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const always = ['--port', port, '--host', '127.0.0.1', '--ci', '--quiet', '--no-version-updates'];
  const server = start(project, ['storybook', 'dev', ...always, ...flags]);
  try {
    const answers = () =>
      fetch(`${url}/iframe.html`).then(
        ({ ok }) => ok,
        () => false,
      );
    await expect.poll(answers).toBe(true);
    await work(url);
  } catch (error) {
    throw new Error(`${error.message}\n\n${server.output()}`);
  } finally {
    server.stop();
  }
}
