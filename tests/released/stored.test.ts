// 0bf363f/ holds what that release wrote for the stories in program/. Never write it anew.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RULE_IDS } from '../../addon/diagnose/rules';
import { linkedSchedule } from '../../addon/hunt/links';
import { parseTrace } from '../../addon/trace/parse';
import { formatSchedule, parseSchedule } from '../../addon/trace/schedule';
import { readBaseline } from '../../test-runner/baseline/baseline-file';
import { acceptedBy } from '../../test-runner/baseline/entries';
import { readHunts } from '../../test-runner/hunt/hunt-file';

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
