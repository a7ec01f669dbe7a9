import { printable } from '../../diagnose/format';
import { fileLines, findingLines, raceLines, troubleLines } from '../../ui/report/describe';
import { errorLines } from '../../ui/report/error-lines';
import type { Report, Result } from '../../ui/report/report';
import { fileName } from '../../ui/report/wording';

interface Case {
  suite: string;
  name: string;
  seconds?: number;
  outcome?: 'failure' | 'error' | 'skipped';
  type?: string;
  lines: string[];
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

// XML 1.0 has no way to write half a surrogate pair, U+FFFE or U+FFFF.
const escape = (line: string): string =>
  printable(line)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (char) => ENTITIES[char]!);

function caseOf(result: Result): Case {
  const { story, variant, duration, failing, status, findings, error } = result;
  const open = findings.filter(({ status }) => status === 'open');
  open.sort((a, b) => a.severity.localeCompare(b.severity));
  return {
    suite: story.title,
    name: story.name + (variant ? ` (${variant})` : ''),
    seconds: duration / 1000,
    outcome: failing ? 'failure' : status === 'unobserved' || status === 'unchecked' ? 'skipped' : undefined,
    type: error === undefined ? (open[0]?.rule ?? 'gate') : 'story',
    lines: [...troubleLines(result), ...open.flatMap(findingLines)],
  };
}

function caseXml({ suite, name, seconds = 0, outcome, type = '', lines }: Case): string {
  const opening = `    <testcase classname="${escape(suite)}" name="${escape(name)}" time="${seconds.toFixed(3)}"`;
  const text = lines.map(escape).join('\n');
  const message = `message="${escape(lines[0] ?? '')}"`;
  const children = [
    outcome === 'skipped' && `<skipped ${message}/>`,
    outcome === 'failure' || outcome === 'error'
      ? `<${outcome} type="${escape(type)}" ${message}>${text}</${outcome}>`
      : text && `<system-out>${text}</system-out>`,
  ].filter(Boolean);
  if (children.length === 0) return `${opening}/>`;
  return [`${opening}>`, ...children.map((child) => `      ${child}`), '    </testcase>'].join('\n');
}

function totals(cases: Case[]): string {
  const count = (outcome: Case['outcome']): number => cases.filter((each) => each.outcome === outcome).length;
  const time = cases.reduce((sum, { seconds = 0 }) => sum + seconds, 0).toFixed(3);
  return `tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}" time="${time}"`;
}

/** JUnit XML: a suite for each title, a case for each story and race, and for each file that went wrong. */
export function junit({ results, files, races, broken, unfinished, unread }: Report): string {
  const cases: Case[] = [
    ...results.map(caseOf),
    ...files.map((file): Case => ({
      ...{ suite: file.title, name: fileName(file), outcome: 'error', type: 'file' },
      lines: fileLines(file),
    })),
    ...races.map((race): Case => ({
      suite: 'Hunt',
      name: race.name,
      outcome: race.isKnown ? undefined : 'failure',
      type: race.schedule ? 'race' : 'flaky',
      lines: raceLines(race),
    })),
    ...broken.map(({ storyId, error }): Case => ({
      ...{ suite: 'Hunt', name: storyId, outcome: 'failure', type: 'story' },
      lines: errorLines(error, 6),
    })),
    ...unfinished.map(({ storyId, reason }): Case => ({
      suite: 'Hunt',
      name: storyId,
      outcome: 'skipped',
      lines: [reason],
    })),
    ...unread.map(({ file, reason, foreign }): Case => ({
      ...{ suite: 'Files not read', name: file, type: 'file', lines: [reason] },
      outcome: foreign ? 'skipped' : 'error',
    })),
  ];
  const suites = new Map<string, Case[]>(cases.map(({ suite }) => [suite, []]));
  for (const each of cases) suites.get(each.suite)!.push(each);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="Act Timeline" ${totals(cases)}>`,
    ...[...suites].flatMap(([name, members]) => [
      `  <testsuite name="${escape(name)}" ${totals(members)}>`,
      ...members.map(caseXml),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
