import { join, resolve } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { readFileLog } from '../../store/file-log';
import { FILES, OUTPUT } from '../../store/layout';
import { logJest } from './results';

const STATE = Symbol('JEST_STATE_SYMBOL');

beforeEach(() => void vi.stubEnv(OUTPUT, join(scratchFolder(), 'output')));
afterEach(() => void (vi.unstubAllEnvs(), delete globalThis[STATE]));

/** Begins a file with these tests, and writes to the state as jest-circus does. `tests/jsdom` runs the real one. */
function begin(...children) {
  const state = { rootDescribeBlock: { children }, hasStarted: false, currentlyRunningTest: null, unhandledErrors: [] };
  globalThis[STATE] = state;
  let finish;
  const { log } = logJest({
    jest: { requireActual() {} },
    expect: { getState: () => ({ testPath: resolve('package.json') }) },
    afterAll: (hook) => (finish = hook),
  });
  state.hasStarted = true;
  function run(test) {
    state.currentlyRunningTest = test;
    test.status = 'done';
    state.currentlyRunningTest = null;
  }
  return { state, run, end: () => (finish(), readFileLog(join(log.directory, FILES, log.name))) };
}

const test = (name, status) => ({ type: 'test', name, status, errors: [] });

it('logs each result under the full name of its test', () => {
  const adds = { ...test('adds'), errors: [new Error('expected 1')] };
  const { run, end } = begin({ type: 'describeBlock', name: 'cart', children: [adds, test('later', 'todo')] });
  run(adds);
  expect(end().tests).toMatchObject([
    { story: { name: 'cart adds' }, status: 'failed' },
    { story: { name: 'cart later' }, status: 'skipped' },
  ]);
});

it('sees an error that Jest adds after the last hook, as it does for a snapshot', () => {
  const [first, second] = [test('first'), test('second')];
  const { run, end } = begin(first, second);
  run(first);
  first.errors.push([new Error('the snapshot differs'), new Error('declared here')]);
  run(second);
  expect(end().tests).toMatchObject([{ status: 'failed', error: 'the snapshot differs' }, { status: 'passed' }]);
});

it('fails a file that has an unhandled error or no test', () => {
  const { state, end } = begin();
  state.unhandledErrors.push(new Error('afterAll threw'));
  expect(end().errors).toEqual(['afterAll threw', 'The file has no test.']);
});

it('says where the setup file belongs when jest-circus is not running', () => {
  expect(() => logJest({})).toThrow('belongs in setupFilesAfterEnv');
});
