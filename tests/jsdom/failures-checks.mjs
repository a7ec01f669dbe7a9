// `failures` finds the states that the components of `cases/failures` lack, and no others.
import assert from 'node:assert/strict';
import { HEAD, start } from './own-tests.mjs';

const EXPECTED = [
  'crash When GET /api/dishes fails with status 500, Trusting',
  'crash When GET /api/dishes is answered with empty lists, FirstDish',
  'crash When load() is answered with empty lists, FirstDish',
  'double-submit While POST /api/orders is pending, CarelessForm',
  'double-submit While save() is pending, CarelessForm',
  'double-submit While save() is pending, Chat',
  'no-error-state When GET /api/dishes fails with status 500, LooksEmpty',
  'no-error-state When POST /api/orders fails with status 500, CarelessForm',
  'no-error-state When load() fails, Below',
  'no-error-state When load() fails, Decorated',
  'no-error-state When load() fails, Filter',
  'no-error-state When load() fails, LooksEmpty',
  'no-error-state When load() fails, Options',
  'no-error-state When load() fails, StaysLoading',
  'no-error-state When save() fails, CarelessForm',
  'no-loading-state While GET /api/dishes is pending, LooksEmpty',
  'no-loading-state While POST /api/orders is pending, CarelessForm',
  'no-loading-state While load() is pending, LooksEmpty',
  'no-loading-state While save() is pending, CarelessForm',
];

const named = ({ findings }) => findings.map(({ rule, message }) => `${rule} ${/^.*?, \w+/.exec(message)[0]}`).sort();

/** Whichever file first has a failure ends the process after its tests. */
const endsProcess = (name) => `${HEAD}import { existsSync, writeFileSync } from 'node:fs';
import { useEffect, useState } from 'react';
let hasFailed = false;
function ${name}({ load }) {
  const [dish, setDish] = useState('Loading');
  useEffect(() => void load().then(setDish, () => (hasFailed = true)), [load]);
  return <p>{dish}</p>;
}
test('loads', async () => {
  render(<${name} load={runnerApi.fn(async () => 'Soup')} />);
  await screen.findByText('Soup');
});
afterAll(() => {
  if (!hasFailed || existsSync('own/ended')) return;
  writeFileSync('own/ended', '');
  process.kill(process.pid, 'SIGKILL');
});`;

const IGNORE = `import { configure } from 'storybook-addon-act-timeline/test';\nconfigure({ ignore: ['Tea'] });\n`;

/** The component has a message for every failure but status 404. */
const menuTest = (name, head = '') => `${HEAD}${head}import { useEffect, useState } from 'react';
function ${name}() {
  const [text, setText] = useState('Loading…');
  useEffect(() => {
    fetch('/api/${name}')
      .then(({ ok, status }) => status === 404 || setText(ok ? 'Soup' : 'Closed'))
      .catch(() => setText('Closed'));
  }, []);
  return <p>{text}</p>;
}
test('loads', async () => {
  globalThis.fetch = runnerApi.fn(async () => ({ ok: true, json: async () => ({}) }));
  render(<${name} />);
  await screen.findByText('Soup');
});`;

async function sweepOwn(project, files, ...flags) {
  start(project, files);
  const { code, stdout, output } = await project.cli('failures', '--json', ...project.afterFlags('own/', ...flags));
  return { code, output, ...JSON.parse(stdout) };
}

export const FAILURES_CHECKS = {
  async 'failures goes on after a file has ended the process'(project) {
    const files = { 'a.test.tsx': endsProcess('Lunch'), 'b.test.tsx': endsProcess('Dinner') };
    const { findings, notes, output } = await sweepOwn(project, files, '--maxWorkers=1');
    assert.deepEqual([findings.map(({ component }) => component).sort(), notes], [['Dinner', 'Lunch'], []], output);
  },

  async 'failures tries other statuses, and its shards add up to one report with JUnit and annotations'(project) {
    const files = {
      'a.test.tsx': menuTest('Lunch'),
      'b.test.tsx': menuTest('Dinner'),
      'c.test.tsx': menuTest('Tea', IGNORE),
    };
    start(project, files);
    const found = [];
    for (const shard of ['1/2', '2/2']) {
      const { stdout } = await project.cli(
        'failures',
        '--json',
        '--status',
        '404',
        '--shard',
        shard,
        ...project.afterFlags('own/'),
      );
      found.push(named(JSON.parse(stdout)));
    }
    const expected = ['Dinner', 'Lunch'].map(
      (name) => `no-error-state When GET /api/${name} fails with status 404, ${name}`,
    );
    assert.deepEqual([found.map(({ length }) => length), found.flat().sort()], [[1, 1], expected]);
    const { output } = await project.cli('report', '--github', '--junit', 'junit.xml');
    assert.equal(output.match(/^::warning file=own\/[ab]\.test\.tsx,line=\d+.*status 404/gm)?.length, 2, output);
    assert.match(project.read('junit.xml'), /GET \/api\/Lunch fails with status 404/);
  },

  async 'failures gives each trial an empty page in a suite that does not clean up'(project) {
    const test = `import { render, screen } from '@testing-library/react/pure';
import { LooksEmpty, Sound } from '../cases/failures/app';
test('loads', async () => {
  render(<><Sound load={runnerApi.fn(async () => ['Soup'])} /><LooksEmpty load={runnerApi.fn(async () => ['Tart']).mockName('cakes')} /></>);
  await screen.findByText('Tart');
});`;
    const { findings, output } = await sweepOwn(project, { 'a.test.tsx': test });
    assert.deepEqual(
      findings.map(({ screen }) => screen),
      ['Soup | No dishes', 'Soup | No dishes'],
      output,
    );
  },

  async 'failures is not clean if a test or a file fails by itself'(project) {
    const { code, notes, output } = await sweepOwn(project, {
      'a.test.tsx': `${HEAD}test('fails', () => { render(<p />); screen.getByText('Soup'); });`,
      'b.test.tsx': `${HEAD}throw new Error('Does not load');`,
    });
    assert.equal(code, 2, output);
    assert.match(notes.join('\n'), /b\.test\.tsx[^]*fails failed in an ordinary run/);
  },

  async 'failures names each missing state, sends no write, and its findings go into the baseline'(project) {
    start(project, {});
    project.remove('orders.log');
    const sweep = (...flags) => project.cli('failures', '--json', ...flags, ...project.afterFlags('cases/failures'));
    const { code, stdout, output } = await sweep();
    const result = JSON.parse(stdout);
    assert.deepEqual([code, named(result), result.notes], [1, EXPECTED, []], output);
    const errorOf = (work) => result.coverage.find((row) => row.work === work).error;
    assert.deepEqual(
      ['Guarded load()', 'GuestProvider load()', 'Cancel cancel()'].map(errorOf),
      Array(3).fill('unknown'),
    );
    assert.equal(project.read('orders.log'), 'order\n', 'only the ordinary run sends the order');
    assert.equal(result.findings.find(({ component }) => component === 'StaysLoading').screen, 'Loading…');

    const report = JSON.parse((await project.cli('report', '--json')).stdout);
    assert.deepEqual([named(report), report.coverage], [EXPECTED, result.coverage]);

    const alone = await sweep('--work', 'StaysLoading load()');
    assert.deepEqual(named(JSON.parse(alone.stdout)), ['no-error-state When load() fails, StaysLoading'], alone.output);

    const accepted = await project.cli('baseline');
    assert.match(project.read('act-timeline-baseline.json'), /no-error-state StaysLoading load\(\)/, accepted.output);
    assert.equal((await sweep('--work', 'StaysLoading load()')).code, 0);

    const unknown = await sweep('--work', 'Nothing');
    assert.deepEqual([unknown.code, unknown.stdout.includes("reaches 'Nothing'")], [2, true], unknown.output);
  },
};

/** These need libraries that only the checkout has. */
export const FAILURES_LIBRARY_CHECKS = {
  async 'failures reaches loaders, actions, and the mocks of Apollo and axios'(project) {
    const { stdout, output } = await project.cli('failures', '--json', ...project.afterFlags('cases/library-work'));
    const result = JSON.parse(stdout);
    const expected = [
      'crash When loader(/bare) fails, Menu',
      'double-submit While POST /api/orders is pending, Order',
      'double-submit While action(/order) is pending, Order',
      'double-submit While mutation Order is pending, Menu',
      'no-error-state When GET /api/dishes fails with status 500, Specials',
      'no-error-state When GET /api/dishes fails with status 500, StaysLoading',
      'no-error-state When loader(/wines) fails, Wine',
      'no-error-state When query Dishes fails with status 500, Menu',
      'no-loading-state While loader(/bare) is pending, Menu',
    ];
    assert.deepEqual([named(result), result.notes, result.coverage.length], [expected, [], 11], output);
    const { source } = result.findings.find(({ component }) => component === 'Specials');
    assert.deepEqual(source, { file: 'cases/library-work/query.test.tsx', line: 6 }, 'the hook, and not the client');
    assert.match(result.coverage.find(({ work }) => work === 'Menu query Dishes').visited, /error/);
  },
};
