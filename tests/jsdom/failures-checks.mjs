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
  'no-error-state When load() fails, Filter',
  'no-error-state When load() fails, LooksEmpty',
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
