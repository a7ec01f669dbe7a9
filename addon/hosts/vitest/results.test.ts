import { join, resolve } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { readFileLog } from '../../store/file-log';
import { FILES, OUTPUT } from '../../store/layout';
import { logVitest } from './results';

beforeEach(() => void vi.stubEnv(OUTPUT, join(scratchFolder(), 'output')));
afterEach(() => void vi.unstubAllEnvs());

/** Begins a file with these tasks, in the order in which Vitest calls its runner. `tests/jsdom` runs the real one. */
function begin(...tasks) {
  class Runner {
    importFile() {}
    onBeforeRunSuite() {}
    onBeforeTryTask() {}
    onAfterRunTask() {}
    onAfterRunFiles() {}
  }
  const reported = [];
  const worker = { filepath: resolve('package.json'), config: {}, rpc: { onUnhandledError: (e) => reported.push(e) } };
  vi.stubGlobal('__vitest_worker__', worker);
  const { log } = logVitest(Runner.prototype);
  vi.unstubAllGlobals();
  const [runner, file] = [new Runner(), { mode: 'run', tasks }];
  runner.onBeforeRunSuite((file.file = file));
  function run(task, result) {
    runner.onBeforeTryTask(task);
    runner.onAfterRunTask(Object.assign(task, { result }));
  }
  const end = () => (runner.onAfterRunFiles([file]), readFileLog(join(log.directory, FILES, log.name)));
  return { run, end, worker, reported };
}

const task = (name, mode = 'run') => ({ name, mode });

it('logs each result under the full name of its test', () => {
  const [adds, removes] = [task('adds'), task('removes')];
  const { run, end } = begin({ ...task('cart'), tasks: [adds, removes] });
  run(adds, { state: 'pass' });
  run(removes, { state: 'fail', errors: [new Error('expected 0')] });
  expect(end()).toMatchObject({
    isFinished: true,
    tests: [
      { story: { name: 'cart adds' }, status: 'passed' },
      { story: { name: 'cart removes' }, status: 'failed', error: 'expected 0' },
    ],
  });
});

it('tells a test that its author skipped from one that Vitest never reached', () => {
  const unreached = task('unreached');
  const { end } = begin({ ...task('old', 'skip'), tasks: [task('inner')] }, unreached);
  unreached.mode = 'skip';
  expect(end().tests.map(({ status }) => status)).toEqual(['skipped', undefined]);
});

it('logs an unhandled error, and still lets Vitest report it', () => {
  const { end, worker, reported } = begin(task('any', 'skip'));
  const error = new Error('lost rejection');
  worker.rpc.onUnhandledError(error);
  expect(end().errors).toEqual(['lost rejection']);
  expect(reported).toEqual([error]);
});
