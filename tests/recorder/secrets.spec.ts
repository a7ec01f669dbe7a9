import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { eventsOf } from '../../addon/trace/queries';
import { openPreview, traceOf, urls } from '../harness';

const text = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), minLength: 8, maxLength: 14 });
const [DIGITS, ANY] = [text('0123456789'), text('QXZJKVqxzjkv479 "&%#/+\\é')];
const KINDS = {
  password: ANY,
  'shown first': ANY,
  card: DIGITS,
  'card by name': DIGITS,
  code: DIGITS,
  textarea: ANY,
  labelled: ANY,
};

const partsOf = (secret: string) => [...secret.slice(5)].map((_, at) => secret.slice(at, at + 6));
const spellings = (part: string) => [
  part,
  JSON.stringify(part).slice(1, -1),
  encodeURIComponent(part),
  `${new URLSearchParams({ part })}`.slice(5),
];

test('no six characters of what is typed into a secret field are in any file', async ({ page }, { outputDir }) => {
  await openPreview(page, urls.fixtures);
  mkdirSync(`${outputDir}/traces`, { recursive: true });
  const cases = Object.entries(KINDS).flatMap(([kind, secrets], seed) =>
    fc.sample(secrets, { seed, numRuns: 3 }).map((secret) => ({ kind, secret })),
  );
  const files = [];
  for (const [nth, given] of cases.entries()) {
    await page.evaluate((given) => (window.CASE = given), given);
    const trace = await traceOf(page, 'recorder-secrets--typed');
    expect(eventsOf(trace, 'error')[0].message).toContain('Rejected');
    expect([eventsOf(trace, 'request').length, trace.snapshots.frames.length > 1]).toEqual([given.secret.length, true]);
    files.push(JSON.stringify({ ...trace, story: { ...trace.story, id: `typed-${nth}` } }));
    writeFileSync(`${outputDir}/traces/typed-${nth}.json`, files.at(-1));
  }

  const outputs = ['out', 'junit', 'markdown'].flatMap((flag) => [`--${flag}`, `${outputDir}/${flag}`]);
  expect(() => execFileSync('node', ['dist/cli.js', 'report', `${outputDir}/traces`, ...outputs])).toThrow();
  const [html, ...others] = ['out', 'junit', 'markdown'].map((name) => readFileSync(`${outputDir}/${name}`, 'utf8'));
  const packed = html.match(/H4sI[\w+/=]+/g).map((base64) => gunzipSync(Buffer.from(base64, 'base64')).toString());
  const written = [...files, ...others, ...packed].join('\n');
  const found = cases.filter(({ secret }) =>
    partsOf(secret)
      .flatMap(spellings)
      .some((part) => written.includes(part)),
  );
  expect(found).toEqual([]);
});
