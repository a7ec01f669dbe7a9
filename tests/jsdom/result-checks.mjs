// The runner is the oracle for results. One run of the tests serves all of these checks.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { GATE, HEAD, late, sound, start } from './own-tests.mjs';

/** All made up. */
const SECRETS = { typed: 'Kd8unawaitedQ', constant: 'Vb3constantW', titled: 'Hs5inTitleE', variable: 'Tz9variableR' };

const SECRET_TESTS = `${HEAD}import userEvent from '@testing-library/user-event';
const field = () => render(<input type="password" />).container.firstChild;
test('is above a secret', () => void render(<p />));
test('does not await a secret', async () => {
  userEvent.type(field(), '${SECRETS.typed}');
});
test('types a constant', async () => {
  const entered = '${SECRETS.constant}';
  await userEvent.type(field(), entered);
  expect(entered).toBeTruthy();
});
test.each(['${SECRETS.titled}'])('signs in with %s', (text) => userEvent.type(field(), text));
test('shows ' + process.env.SHOP_API_KEY, () => {
  render(<p>{process.env.SHOP_API_KEY}</p>);
  expect(screen.getByText(process.env.SHOP_API_KEY)).toBeNull();
});`;

const TIMEOUT_TESTS = `${HEAD}import { act, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
let goOn, onEnd;
const ended = new Promise((resolve) => (onEnd = resolve));
test('times out', async () => {
  render(<input />);
  await new Promise((resolve) => (goOn = resolve));
  await userEvent.type(screen.getByRole('textbox'), 'ab');
  await new Promise((resolve) => setTimeout(resolve, 30));
  await act(async () => {});
  await waitFor(() => screen.getByRole('textbox'));
  onEnd();
}, 50);
test('follows a timeout', async () => {
  render(<input />);
  goOn();
  await ended;
});`;

function filesFor(runner) {
  const [failing, isJest] = [runner === 'jest' ? '.failing' : '.fails', runner === 'jest'];
  const repeated = `let runs = 0;
    test('fails in one repeat', { repeats: 2 }, () => { render(<p />); expect(++runs).not.toBe(2); });`;
  return {
    'statuses.test.tsx': [
      HEAD,
      sound('passes'),
      sound('has another snapshot', 'expect(1).toMatchInlineSnapshot(`2`);'),
      sound('counts too few assertions', 'expect.assertions(3);'),
      sound('fails as expected', 'expect(1).toBe(2);', failing),
      sound('was expected to fail', '', failing),
      sound('is skipped', '', '.skip'),
      isJest ? '' : repeated,
      sound('has no assertion', 'expect.hasAssertions();'),
    ].join('\n'),
    'gated.test.tsx': `${HEAD}${GATE}${late('is gated')}test${failing}('is gated, and fails as expected', async () => {
      render(<Dish load={async () => 'Soup'} />);
      await new Promise((resolve) => setTimeout(resolve));
      throw new Error('as expected');
    });`,
    'plain.test.ts': `/** @${runner}-environment node */\ntest('adds up wrong', () => expect(1 + 1).toBe(3));`,
    'unloaded.test.tsx': `${HEAD}import './is-not-there';\n${sound('is never collected')}`,
    'outside.test.tsx': `${HEAD}afterAll(() => { throw new Error('the server did not close'); });\n${sound('is before an error')}`,
    'timeout.test.tsx': TIMEOUT_TESTS,
    'secrets.test.tsx': SECRET_TESTS,
  };
}

/** The page, with the traces that it holds unpacked. */
const unpacked = (html) =>
  html.replace(/(?<=id="trace-\d+">)[^<]+/g, (packed) => gunzipSync(Buffer.from(packed, 'base64')).toString());

async function runAll(project) {
  start(project, filesFor(project.runner));
  const env = { SHOP_API_KEY: SECRETS.variable, ACT_TIMELINE_OUTPUT_DIR: 'own/results' };
  const { results } = await project.test(['own/', '--maxWorkers=1'], { env });
  // The commands have to mask it without being told.
  const options = { env: { ACT_TIMELINE_OUTPUT_DIR: 'own/results' } };
  const report = await project.cli('report', '--github', '--junit', 'own/results/junit.xml', options);
  const shown = [];
  for (const name of ['is above a secret', 'types a constant'])
    shown.push(await project.cli('show', name, '--json', options));
  const stored = ['traces', 'files'].flatMap((folder) =>
    readdirSync(project.path(`own/results/${folder}`)).map(
      (name) => name + project.read(`own/results/${folder}/${name}`),
    ),
  );
  const written = [unpacked(project.read('own/results/report.html')), project.read('own/results/junit.xml')];
  return { results, report, shown, stored, written, traces: project.traces('own/results') };
}

const ran = (project) => (project.resultCases ??= runAll(project));

export const RESULT_CHECKS = {
  async "a test's status is the runner's last word on it"(project) {
    const { results, traces } = await ran(project);
    const own = traces.filter(({ story }) => story.title === 'own/statuses.test.tsx');
    const statuses = Object.fromEntries(own.map(({ story, status }) => [story.name, status]));
    assert.deepEqual(statuses, {
      passes: 'passed',
      'has another snapshot': 'failed',
      'counts too few assertions': 'failed',
      'fails as expected': 'passed',
      'was expected to fail': 'failed',
      'has no assertion': 'failed',
      ...(project.runner === 'vitest' && { 'fails in one repeat': 'failed' }),
    });
    for (const [name, status] of Object.entries(statuses)) assert.equal(results[name], status, name);
    const repeated = own.find(({ story }) => story.name === 'fails in one repeat');
    if (repeated) assert.match(repeated.events.find(({ kind }) => kind === 'error').message, /expected 2 not to be 2/);
  },

  async 'the gate fails a test that is expected to fail, too'(project) {
    const { results, traces } = await ran(project);
    for (const name of ['is gated', 'is gated, and fails as expected'])
      assert.deepEqual(
        [results[name], traces.find(({ story }) => story.name === name).status],
        ['failed', 'passed'],
        name,
      );
  },

  async 'the report names a file that did not load, an error outside a test, and a failed test with no trace'(project) {
    const { report, written } = await ran(project);
    assert.equal(report.code, 1);
    assert.match(report.output, /own\/unloaded\.test\.tsx\n +It did not load\.\n.*is-not-there/);
    assert.match(
      report.output,
      /own\/outside\.test\.tsx\n +It had an error outside any test\.\n +the server did not close/,
    );
    assert.match(report.output, /own\/plain\.test\.ts \/ adds up wrong\n/);
    assert.match(report.output, /2 test files failed or did not finish\.$/m);
    assert.match(written[1], /<testsuites [^>]*errors="2"/);
  },

  async "what a test does after its timeout is not the next test's"(project) {
    const { traces, results } = await ran(project);
    const { events, findings } = traces.find(({ story }) => story.name === 'follows a timeout');
    assert.deepEqual([results['times out'], results['follows a timeout']], ['failed', 'passed']);
    assert.deepEqual(
      events.flatMap(({ kind, name }) => (kind === 'step' ? name : [])),
      ['render'],
    );
    assert.deepEqual(findings, []);
  },

  async 'no secret reaches a trace, a log, the report or show'(project) {
    const { report, shown, stored, written } = await ran(project);
    assert.match(written[0], /await userEvent\.type\(field\(\), '•••'\)/);
    assert.match(written[0], /signs in with •••/);
    for (const { code } of shown) assert.equal(code, 0);
    const all = [report.output, ...shown.map(({ output }) => output), ...stored, ...written].join('\n').toLowerCase();
    for (const secret of Object.values(SECRETS)) {
      const at = all.indexOf(secret.toLowerCase());
      assert.equal(at, -1, all.slice(at - 200, at + 50));
    }
  },
};
