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

/** Moves the lines of a finding to where they are after `--write`. `written` has each file's old and new text. */
export function inWrittenLines(
  written: [name: string, before: string, after: string][],
): (finding: JsonFinding) => JsonFinding {
  const maps = new Map(written.map(([name, before, after]) => [name, editedLines(before, after)]));
  const moved = (file: string, line: number): number => maps.get(file)?.(line) ?? line;
  const place = ({ file, line }: NonNullable<JsonFinding['source']>) => ({ file, line: moved(file, line) });
  function inText<Text extends string | null | undefined>(text: Text): Text {
    let result: string | null | undefined = text;
    for (const name of maps.keys()) {
      const [start, ...parts] = result?.split(`${name}:`) ?? [];
      const rest = parts.map((part) => part.replace(/^\d+/, (line) => `${moved(name, Number(line))}`));
      if (rest.length > 0) result = [start, ...rest].join(`${name}:`);
    }
    return result as Text;
  }
  return (finding) => ({
    ...finding,
    source: finding.source && place(finding.source),
    places: finding.places?.map(place),
    cause: inText(finding.cause),
    advice: inText(finding.advice),
    tests: finding.tests.map((test) => ({
      ...test,
      line: test.line && moved(test.file!, test.line),
      advice: inText(test.advice),
    })),
  });
}
