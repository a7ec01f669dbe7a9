import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { trace } from '../../../tests/runner/sample-traces';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { readFileLog } from '../../store/file-log';
import { FILES, OUTPUT } from '../../store/layout';
import { TestLog } from './test-log';

const [first, second] = [{}, {}];

beforeEach(() => void vi.stubEnv(OUTPUT, join(scratchFolder(), 'output')));
afterEach(() => void vi.unstubAllEnvs());

function started({ hasFilter = false, names = ['first', 'second'] } = {}) {
  const log = new TestLog({ runner: 'jest', testFile: resolve('package.json'), hasFilter });
  log.collected([
    [first, names[0]],
    [second, names[1]],
  ]);
  return log;
}

const pathOf = (log) => join(log.directory, FILES, log.name);
const statuses = (log) => readFileLog(pathOf(log)).tests.map(({ status }) => status);
const store = (log, test) => log.store(test, trace('any', { story: log.storyOf(test) }), {});

it('says how far a file got, without waiting for its end', () => {
  const log = started();
  log.begin(first);
  expect(statuses(log)).toEqual(['running', undefined]);
  expect(readFileLog(pathOf(log)).isFinished).toBe(false);
});

it('tells a test that only the gate failed from one with an error of its own', () => {
  const log = started();
  log.gateMessages.add('findings');
  log.end(first, [new Error('findings')]);
  log.end(second, [new Error('findings'), new Error('expected 1')]);
  expect(readFileLog(pathOf(log)).tests).toMatchObject([
    { status: 'gated' },
    { status: 'failed', error: 'expected 1' },
  ]);
});

it("corrects a stored trace when the runner's result comes later", () => {
  const log = started();
  const path = store(log, first);
  const stored = () => JSON.parse(readFileSync(path, 'utf8'));
  log.end(first, ['a snapshot differs']);
  expect(stored().status).toBe('failed');
  expect(stored().events.at(-1)).toMatchObject({ kind: 'error', message: 'a snapshot differs' });
  log.end(first);
  expect(stored().status).toBe('passed');
});

it('leaves nothing behind for a file whose tests pass and render nothing', () => {
  const log = started();
  log.end(first);
  log.skip(second);
  log.finish();
  expect(existsSync(log.directory)).toBe(false);
});

it("removes a file's earlier traces, unless a filter skips all of its tests", () => {
  const earlier = started();
  const path = store(earlier, first);
  earlier.end(first);
  earlier.finish();

  const filtered = started({ hasFilter: true });
  filtered.skip(first);
  filtered.skip(second);
  filtered.finish();
  expect(existsSync(path)).toBe(true);
  expect(statuses(filtered)).toEqual(['passed', undefined]);

  started();
  expect(readdirSync(join(earlier.directory, 'traces'))).toEqual([]);
});

it('masks a secret in names that were written before it was known, and in errors', () => {
  const log = started({ names: ['logs in with hunter2hunter2', 'second'] });
  log.addSecrets(['hunter2hunter2']);
  log.end(second, [new Error('hunter2hunter2 was refused')]);
  const text = readFileSync(pathOf(log), 'utf8');
  expect(text).toContain('was refused');
  expect(text).not.toContain('hunter2');
});
