// A run that ends early, or fails outside its tests, is never clean.
import assert from 'node:assert/strict';
import { HEAD, late, names, sound, start } from './own-tests.mjs';

const KILL = `if (process.env.KILL) process.kill(process.pid, 'SIGKILL');`;

/** For a run that may write no results. */
const run = (project, args, env) => project.node([...project.command(), ...args], env);

export const STOPPED_CHECKS = {
  async 'a killed process is named, and no earlier trace stands in for the tests that it did not run'(project) {
    start(project, { 'a.test.tsx': HEAD + sound('first') + sound('dies', KILL) + sound('last') });
    await run(project, ['own/']);
    assert.equal((await project.cli('report')).code, 0);

    const env = { KILL: '1' };
    await run(project, ['own/'], env);
    assert.deepEqual(names(project), ['first']);
    const said = /exited or was killed during "dies"\. 1 test did not run: "last"\./;
    for (const args of [
      ['report', '--allow-todo'],
      ['baseline'],
      ['fix', ...project.afterFlags('own/')],
      ['hunt', ...project.afterFlags('own/')],
    ]) {
      const { code, output } = await project.cli(...args, { env });
      assert.equal(code, 2, output);
      assert.match(output, said);
    }
  },

  async 'a file that is killed as it loads hides its earlier traces'(project) {
    start(project, { 'a.test.tsx': HEAD + KILL + sound('first') });
    await run(project, ['own/']);
    await run(project, ['own/'], { KILL: '1' });
    const { code, output } = await project.cli('report');
    assert.equal(code, 2);
    assert.match(output, /It did not load: its process exited or was killed\.[^]*^1 test file failed/m);
    assert.equal((await project.cli('show', 'first')).code, 2);
  },

  async '--bail is named, and what it did not reach is not clean'(project) {
    const file = (name) => HEAD + sound(name, 'expect(process.env.FAIL).toBeUndefined();');
    start(project, { 'a.test.tsx': file('one'), 'b.test.tsx': file('two') });
    await run(project, ['own/']);
    await run(project, ['own/', '--maxWorkers=1', project.runner === 'jest' ? '--bail' : '--bail=1'], { FAIL: '1' });
    const { code, output } = await project.cli('report');
    assert.equal(code, 1);
    assert.match(output, /--bail stopped the run/);
    assert.doesNotMatch(output, /\d clean/);
  },

  async 'fix and hunt heed a failure that is in no trace'(project) {
    start(project, { 'a.test.tsx': HEAD + sound('passes') });
    const [, node, ...runner] = project.afterFlags('own/');
    const command = ['--', 'sh', '-c', '"$@"; echo lint says no; exit 3', 'sh', node, ...runner];
    for (const name of ['fix', 'hunt']) {
      const { code, output } = await project.cli(name, ...command);
      assert.equal(code, 1, output);
      assert.match(output, /It exited with code 3, although no test with the setup line failed/);
    }
  },

  async 'an unhandled rejection is named'(project) {
    // Jest fails the test that is running, or ends its process.
    if (project.runner === 'jest') return;
    start(project, {
      'a.test.tsx':
        HEAD +
        sound(
          'rejects',
          `Promise.reject(new Error('nobody caught it')); await new Promise((done) => setTimeout(done));`,
        ),
    });
    assert.equal((await run(project, ['own/'])).code, 1);
    const { code, output } = await project.cli('report');
    assert.equal(code, 1);
    assert.match(output, /error outside any test\.\n +nobody caught it/);
  },

  async 'listing the tests leaves their results as they are'(project) {
    if (project.runner === 'jest') return;
    start(project, { 'a.test.tsx': HEAD + late('one') });
    await run(project, ['own/']);
    const { output } = await project.node([project.command()[0], 'list', 'own/']);
    assert.match(output, /> one/);
    assert.match((await project.cli('report')).output, /^1 test: 1 with findings to fix\. 1 cause\.$/m);
  },
};
