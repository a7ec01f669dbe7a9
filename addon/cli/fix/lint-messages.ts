// Compares what a linter or compiler says about a file before and after its edits.
import { groupBy } from '../../diagnose/analysis/trace-index';
import type { OriginalLine } from '../../fix/line-map';

export interface Message {
  rule: string;
  line: number;
  message: string;
  /** The linter's automatic fix, which replaces this range of the text. */
  fix?: { range: [number, number]; text: string };
}

/** The messages of each rule that has more of them than before, without those on lines that already had one. */
export function newMessages(
  before: readonly Message[],
  after: readonly Message[],
  originalLine: (line: number) => OriginalLine,
): Message[] {
  const isEdited = ({ line }: Message): number => Number(originalLine(line).isEdited ?? false);
  return [...groupBy(after, ({ rule }) => rule)].flatMap(([rule, messages]) => {
    const earlier = before.filter((one) => one.rule === rule).map(({ line }) => line);
    if (messages.length <= earlier.length) return [];
    // An added line has the number of the line before it, so that line claims its own messages first.
    return messages
      .toSorted((a, b) => isEdited(a) - isEdited(b))
      .filter(({ line }) => {
        const at = earlier.indexOf(originalLine(line).line);
        if (at >= 0) earlier.splice(at, 1);
        return at < 0;
      });
  });
}

/** Applies those of the messages' fixes that stay within one line and do not overlap. */
export function withFixes(text: string, messages: readonly Message[]): string {
  const fixes = messages.flatMap(({ fix }) => fix ?? []).sort((a, b) => b.range[0] - a.range[0]);
  let [fixed, limit] = [text, text.length];
  for (const { range, text: replacement } of fixes) {
    if (range[1] > limit || text.slice(...range).includes('\n')) continue;
    fixed = fixed.slice(0, range[0]) + replacement + fixed.slice(range[1]);
    limit = range[0];
  }
  return fixed;
}
