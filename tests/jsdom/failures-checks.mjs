// `failures` finds the states that the components of `cases/failures` lack, and no others.
import assert from 'node:assert/strict';
import { start } from './own-tests.mjs';

const EXPECTED = [
  'crash When GET /api/dishes fails with status 500, Trusting',
  'crash When GET /api/dishes is answered with empty lists, FirstDish',
  'crash When load() is answered with empty lists, FirstDish',
  'double-submit While POST /api/orders is pending, CarelessForm',
  'double-submit While save() is pending, CarelessForm',
  'double-submit While save() is pending, Chat',
  'no-error-state When GET /api/dishes fails with status 500, LooksEmpty',
  'no-error-state When POST /api/orders fails with status 500, CarelessForm',
  'no-error-state When load() fails, LooksEmpty',
  'no-error-state When load() fails, StaysLoading',
  'no-error-state When save() fails, CarelessForm',
  'no-loading-state While GET /api/dishes is pending, LooksEmpty',
  'no-loading-state While POST /api/orders is pending, CarelessForm',
  'no-loading-state While load() is pending, LooksEmpty',
  'no-loading-state While save() is pending, CarelessForm',
];

const named = ({ findings }) => findings.map(({ rule, message }) => `${rule} ${/^.*?, \w+/.exec(message)[0]}`).sort();

export const FAILURES_CHECKS = {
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
