import { lineOfAdvice } from '../../diagnose/advice/advice';
import { formatSource } from '../../trace/describe';
import type { Source } from '../../trace/events';
import type { Goal } from '../../fix/goal';
import { editedLines } from '../../fix/line-map';
import type { KnownSecrets } from '../../store/secrets/known-secrets';
import { failureOf } from '../json/findings';
import type { JsonFailure, JsonFinding } from '../json/schema';
import { diffOf } from './revealed';

/** The tests that fail once their check counts. */
export const revealedFailures = (goals: readonly Goal[], secrets: KnownSecrets): JsonFailure[] =>
  goals.flatMap(({ trace, problem, revealed }) => {
    if (!revealed) return [];
    const why = `It was hiding a bug, or it asserts something false. ${problem!.findings[0]!.message}`;
    return { ...failureOf(trace, revealed.error ?? '', why), diff: diffOf(revealed, secrets) };
  });

/**
 * Moves the lines of a finding to where they are after `--write`. `written` has each file's old and new text. The advice
 * comes from a run with the edits, so it has those lines already, except for a race.
 */
export function inWrittenLines(
  written: [name: string, before: string, after: string][],
): (finding: JsonFinding) => JsonFinding {
  const maps = new Map(written.map(([name, before, after]) => [name, editedLines(before, after)]));
  const moved = (file: string, line: number): number => maps.get(file)?.(line) ?? line;
  const place = ({ file, line }: Source): Source => ({ file, line: moved(file, line) });
  function movedAdvice(advice: string): string {
    const at = lineOfAdvice(advice);
    return at ? advice.replace(`${formatSource(at)})`, () => `${formatSource(place(at))})`) : advice;
  }
  return (finding) => ({
    ...finding,
    source: finding.source && place(finding.source),
    places: finding.places?.map(place),
    advice: finding.replay && finding.advice ? movedAdvice(finding.advice) : finding.advice,
    tests: finding.tests.map((test) => ({ ...test, calledAt: test.calledAt && moved(test.file!, test.calledAt) })),
  });
}
