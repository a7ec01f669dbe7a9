import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { traceOf } from '../../../tests/hunt/written-traces';
import { scratchFolder } from '../../../tests/runner/scratch-folder';
import { FailedTests } from './failed-tests';

const FILE = 'addon/cli/hunt/failed-tests.test.ts';
const TESTS = [
  { id: 'a', title: FILE, name: 'Cart adds <one> item' },
  { id: 'b', title: FILE, name: 'Cart is empty' },
  { id: 'c', title: 'other.test.tsx', name: 'Cart is empty' },
  { id: 'd', title: 'Shop/Cart', name: 'Full' },
];

function from(content) {
  const path = join(scratchFolder({}), 'results');
  writeFileSync(path, content);
  return new FailedTests(path);
}

const junit = (attributes, child = '<failure>\x1b[31mNo&#27;</failure>') =>
  `<?xml version="1.0"?>\r\n<testsuites><testsuite name="x"><testcase name="passes"/><testcase ${attributes}>${child}</testcase></testsuite></testsuites>`;
const idsOf = (failed) => failed.select(TESTS).map(({ id }) => id);

it.each([
  ['Vitest', `classname="${FILE}" name="Cart &gt; is empty"`, ['b']],
  ['jest-junit', 'classname="Cart adds &lt;one&gt; item" name="Cart adds &lt;one&gt; item"', ['a']],
  ['jest-junit on another machine', `classname="Cart" name="is empty" file="C:\\ci\\${FILE}"`, ['b']],
  ["Storybook's test-runner", 'classname="" name="Shop/Cart Full play-test"', ['d']],
])('finds the failed tests as %s names them', (_, attributes, ids) => {
  expect(idsOf(from(junit(attributes)))).toEqual(ids);
});

it('knows their files only if every one is named', () => {
  expect(from(junit(`classname="${FILE}" name="a"`)).files()).toEqual([resolve(FILE)]);
  expect(from(junit('classname="Cart" name="a"')).files()).toBeUndefined();
});

it.each(['utf8', 'utf16le'])('reads %s with a byte order mark', (encoding) => {
  expect(idsOf(from(Buffer.from(`\ufeff${junit('name="Shop/Cart Full"')}`, encoding)))).toEqual(['d']);
});

it('counts a test that passed on a retry, and not one that was skipped', () => {
  expect(['<flakyFailure/>', '<skipped/>'].map((child) => from(junit('name="a"', child)).isEmpty)).toEqual([
    false,
    true,
  ]);
});

it('takes a trace, and keeps it for the explanation', () => {
  const failed = from(JSON.stringify(traceOf([], { story: TESTS[1], runner: 'jest', status: 'failed' })));
  expect([idsOf(failed), failed.traceOf(TESTS[1]).status]).toEqual([['b'], 'failed']);
});

it.each([
  ['', 'neither JUnit XML nor a trace'],
  ['<html></html>', 'begins with <html>'],
  ['<testsuites><testsuite>', 'Missing end tag'],
  ['{"a":1}', 'Cannot read'],
])('refuses %j', (content, reason) => {
  expect(() => from(content)).toThrow(reason);
});

it('refuses a file whose tests the command does not have', () => {
  expect(() => idsOf(from(junit('name="Renamed"')))).toThrow('such as "Renamed"');
});
