import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import sirv from 'sirv';
import { start } from '../commands.mjs';
import { PATIENCE } from './browser.mjs';
import { checkTraces, storyIds } from './traces.mjs';

/** Runs in the page: shows each story in a frame, and posts the traces. */
async function drive(ids) {
  const frame = document.querySelector('iframe').contentWindow;
  await frame.__STORYBOOK_PREVIEW__.ready();
  const channel = frame.__STORYBOOK_ADDONS_CHANNEL__;
  const traces = {};
  for (const storyId of ids) {
    const finished = new Promise((resolve) => channel.once('storyFinished', resolve));
    channel.emit('setCurrentStory', { storyId, viewMode: 'story' });
    await finished;
    traces[storyId] = await frame.__ACT_TIMELINE__.result(storyId);
  }
  await fetch('/traces', { method: 'POST', body: JSON.stringify(traces) });
}

// Keeps Firefox from calling home.
const PREFERENCES = {
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'app.normandy.enabled': false,
};

/** Playwright drives only its own build of Firefox, so here the page drives itself. */
export async function checkFirefox(project) {
  const files = sirv(join(project.folder, 'storybook-static'), { dev: true });
  const page = `<!doctype html><iframe src="/iframe.html" width="1000" height="600"></iframe>
    <script>onload = () => (${drive})(${JSON.stringify(storyIds(project))})</script>`;
  const server = createServer(async (request, response) => {
    if (request.url === '/drive') return response.setHeader('content-type', 'text/html').end(page);
    if (request.url !== '/traces') return files(request, response);
    server.emit('traces', await json(request));
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const profile = join(project.folder, 'firefox-profile');
  rmSync(profile, { recursive: true, force: true });
  mkdirSync(profile);
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const url = `http://127.0.0.1:${server.address().port}/drive`;
  const firefox = start(project, [process.env.FIREFOX_PATH, '--headless', '--no-remote', '--profile', profile, url]);
  try {
    const [traces] = await Promise.race([once(server, 'traces'), sleep(2 * PATIENCE, [], { ref: false })]);
    if (!traces) throw new Error(`Firefox sent no traces.\n${firefox.output()}`);
    checkTraces(project, traces, 'firefox');
  } finally {
    firefox.stop();
    server.close().closeAllConnections();
  }
}
