import { expect, it } from 'vitest';
import { readOptions } from './options';

it.each([
  ['http://localhost:6006', 'http://localhost:6006/'],
  ['http://localhost:6006/?path=/story/a--b', 'http://localhost:6006/'],
  ['http://localhost/ui', 'http://localhost/ui/'],
  ['http://localhost/ui/iframe.html?id=a--b', 'http://localhost/ui/'],
])('takes %s for the Storybook at %s', (given, url) => {
  expect(readOptions(['--url', given])?.url).toBe(url);
});

it('reads times, in seconds unless they say otherwise', () => {
  const options = readOptions(['--url=http://localhost', '--budget=1.5m', '--timeout=20']);
  expect(options).toMatchObject({ budget: 90_000, timeout: 20_000 });
});

it.each([
  ['--url=localhost:6006', '--url must be an address'],
  ['--url=http://ada:secret@localhost', 'must not contain a user name or password'],
  ['--runs=1', '--runs must be a whole number of at least 2'],
  ['--seed=1.5', '--seed must be'],
  ['--shard=0/2', '--shard must be'],
  ['--shard=3/2', '--shard must be'],
  ['--budget=soon', '--budget must be'],
  ['--timeout=0', '--timeout must be'],
  ['--stories=', '--stories must be'],
  ['--story=a', "Unknown option '--story'"],
])('refuses %s', (flag, reason) => {
  expect(() => readOptions(['--url=http://localhost', flag])).toThrow(reason);
});
