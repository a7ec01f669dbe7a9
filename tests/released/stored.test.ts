// 0bf363f/ holds what that release wrote for the stories in program/, and 19b13f3/ what that one wrote for the tests in
// program-19b13f3/. Never write them anew.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RULE_IDS } from '../../addon/diagnose/rules';
import { testIds } from '../../addon/store/test-id';
import { linkedSchedule } from '../../addon/hunt/links';
import { parseTrace } from '../../addon/trace/parse';
import { formatSchedule, parseSchedule } from '../../addon/trace/schedule';
import { readBaseline } from '../../addon/store/baseline/baseline-file';
import { acceptedBy } from '../../addon/store/baseline/entries';
import { readHunts } from '../../addon/store/hunt-file';

const stored = (...path: string[]) => join(import.meta.dirname, '0bf363f', ...path);
const json = (...path: string[]) => JSON.parse(readFileSync(stored(...path), 'utf8'));
const names = readdirSync(stored('act-timeline/traces'));
const open = (name: string) => parseTrace(readFileSync(stored('act-timeline/traces', name)));

test('each trace opens whole, with snapshots or without', () => {
  for (const name of names) expect(open(name)).toEqual(json('act-timeline/traces', name));
  expect(new Set(names.map((name) => 'snapshots' in open(name)))).toEqual(new Set([true, false]));
});

test('the baseline accepts the stored findings, whose rules all still exist', () => {
  const baseline = readBaseline(stored('act-timeline-baseline.json'));
  const accepted = names.map(open).flatMap(({ story, findings }) => findings.filter(acceptedBy(baseline, story.id)));
  expect(accepted).toHaveLength(11);
  expect(RULE_IDS).toEqual(expect.arrayContaining(accepted.map(({ rule }) => rule)));
});

test("the hunt's results open whole, and its link holds its schedule", () => {
  const { races, problems } = readHunts([stored('act-timeline')]);
  expect(problems).toEqual([]);
  expect(races).toEqual(json('act-timeline/hunt/shard-1-of-1.json').races);
  const [{ replayUrl, storyId, schedule }] = races;
  expect(formatSchedule(parseSchedule(linkedSchedule(new URL(replayUrl).search, storyId)))).toBe(schedule);
});

test('every form of a v1 schedule reads as it was written', () => {
  const written = [
    'v1; GET /a after GET /b; 2nd POST /a/*?q=j after 3rd getByText; GET /a after play; GET /a late 200ms',
    'pause after userEvent.click for 350ms; pause before play until GET /a',
  ].join('; ');
  expect(formatSchedule(parseSchedule(written))).toBe(written);
});

describe.each(['jest', 'vitest'])('what 19b13f3 stored under %s', (runner) => {
  const stored = (...path: string[]) => join(import.meta.dirname, '19b13f3', runner, ...path);
  const json = (...path: string[]) => JSON.parse(readFileSync(stored(...path), 'utf8'));
  const names = readdirSync(stored('act-timeline/traces'));

  test('each trace opens whole, and its test still gets its id', () => {
    expect(names).toHaveLength(16);
    for (const name of names) {
      const trace = parseTrace(readFileSync(stored('act-timeline/traces', name)));
      expect(trace).toEqual(json('act-timeline/traces', name));
      expect(testIds(trace.story.title, [trace.story.name, trace.story.name])).toContain(trace.story.id);
    }
  });

  test("the hunt's results open whole, with the command that replays the race", () => {
    const { races, problems } = readHunts([stored('act-timeline')]);
    expect(problems).toEqual([]);
    const [race] = json('act-timeline/hunt/shard-1-of-1.json').races;
    // These two say where the hunt's temporary folder was, and are no part of its results.
    for (const trace of [race.passing, race.failing]) Object.assign(trace, { run: undefined, visit: undefined });
    expect(races).toEqual([race]);
    expect(races[0].replayCommand).toContain(`${races[0].storyId}=${races[0].schedule}`);
  });
});

test('every form of a v2 schedule reads as it was written', () => {
  const written = [
    'v2; stall 8ms after each commit; stall 8ms after each commit in findByRole; stall 100ms before 2nd waitFor',
    'stall 350ms between keys in userEvent.type; stall 20ms after 300ms timer is set',
    'stall 60ms before 2nd 300ms timer fires; each chunk late 120ms; each message late 120ms; each module late 120ms',
    'each image late 120ms; 1st file late 120ms; each IndexedDB result late 120ms; each frame late 120ms; slow 2x',
  ].join('; ');
  expect(formatSchedule(parseSchedule(written))).toBe(written);
});
