// Runs the suite that was written against 19b13f3, with what that release stored for it.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const released = (path) => fileURLToPath(new URL(`../released/${path}`, import.meta.url));
const stored = ({ runner }, path) => released(`19b13f3/${runner}/${path}`);
const storedJson = (project, path) => JSON.parse(readFileSync(stored(project, path), 'utf8'));
const BASELINE = 'act-timeline-baseline.json';

function start(project, ...copied) {
  for (const path of ['act-timeline', BASELINE, 'suite']) project.remove(path);
  cpSync(released('program-19b13f3/suite'), project.path('suite'), { recursive: true });
  for (const path of copied) cpSync(stored(project, path), project.path(path), { recursive: true });
}

const command = (project, files) => ['--', process.execPath, ...project.command(), files];

/** `now` has all that `before` has. A later release may add fields. */
function assertHolds(now, before, path = '') {
  if (typeof before !== 'object') return assert.equal(now, before, path);
  for (const key of Object.keys(before)) assertHolds(now?.[key], before[key], `${path}.${key}`);
}

export const RELEASED_CHECKS = {
  async 'the released suite passes under its stored baseline, with the same ids and keys'(project) {
    start(project, BASELINE);
    const { code, output } = await project.test(['suite/'], { first: [project.entry, './suite/gate.ts'] });
    assert.equal(code, 0, output);
    assert.doesNotMatch(output, /no longer occurs/);
    const now = project.traces();
    assert.match(now.find(({ sources }) => sources).sources['suite/parts.tsx'][6], /useState\('Loading'\)/);
    assert.match((await project.cli('baseline', '--drop-missing')).output, /10 entries, 0 added, 0 removed/);
    assert.deepEqual(JSON.parse(project.read(BASELINE)), storedJson(project, BASELINE));

    start(project, 'act-timeline');
    const ids = (traces) => traces.map(({ story }) => story.id).sort();
    assert.deepEqual(ids(now), ids(project.traces()));
  },

  async 'the stored traces give the stored show --json, and a report'(project) {
    start(project, 'act-timeline');
    const { code, stdout } = await project.cli('show', 'ends early', '--json', '--dir', 'act-timeline');
    assert.equal(code, 0);
    assertHolds(JSON.parse(stdout), storedJson(project, 'show.json'));
    const report = await project.cli('report', '--no-source');
    assert.equal(report.code, 1, report.output);
    assert.match(report.output, /16 tests: 11 with accepted findings, 1 not checked, 4 clean\. 1 race\./);
  },

  async 'the stored replay command fails its test, and fix repairs the stored race'(project) {
    start(project, 'act-timeline');
    const [{ replayCommand }] = storedJson(project, 'act-timeline/hunt.json').races;
    project.command();
    const replay = () => execSync(replayCommand, { cwd: project.folder, env: project.env(), stdio: 'pipe' });
    assert.throws(replay, ({ stdout, stderr }) => /Tests:? .*1 failed/.test(`${stdout}${stderr}`));
    const { code, output } = await project.cli('fix', '--write', ...command(project, 'suite/racy'));
    assert.equal(code, 0, output);
    replay();
  },

  async 'the hunt takes each flag for a command, and finds the stored race again'(project) {
    start(project);
    const flags = ['--runs', '20', '--seed', '1', '--shard', '1/1', '--budget', '10m', '--timeout', '2m'];
    const { code, output } = await project.cli('hunt', ...flags, '--stories', '*', ...command(project, 'suite/racy'));
    assert.equal(code, 1, output);
    const [before] = storedJson(project, 'act-timeline/hunt.json').races;
    const [now] = JSON.parse(project.read('act-timeline/hunt.json')).races;
    assertHolds(now, { storyId: before.storyId, story: before.story });
    assert.deepEqual(
      Object.keys(before).filter((key) => !(key in now)),
      [],
    );
  },
};
