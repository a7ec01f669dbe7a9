import { wordsOf } from '../diagnose/advice/idiom';
import type { Finding } from '../trace/finding';
import { eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';
import { candidatesFor, COMPONENT_RULES } from './candidates';
import { applyRepairs } from './edits';
import type { OpenFile } from './place';
import { SourceFile } from './source-file';
import { unifiedDiff } from './unified-diff';

/** The diff of the edit that `act-timeline fix` would try first. */
export function firstEdit(trace: Trace, finding: Finding, open: OpenFile): string | undefined {
  const texts = applyRepairs(candidatesFor(trace, finding, open).slice(0, 1));
  return [...texts].map(([file, text]) => unifiedDiff(file.name, file.text, text, 1)).join('') || undefined;
}

const RULES_WITH_EDITS = [
  'late-update',
  'unguarded-update',
  'missing-await',
  'fixed-sleep',
  'needless-act',
  'act-misuse',
];

/** The files that an edit may change: those that the story's steps are written in. */
export const filesToEdit = (trace: Trace): string[] => [
  ...new Set(
    eventsOf(trace, 'step').flatMap(({ source, calledFrom }) => [source?.file ?? [], calledFrom?.file ?? []].flat()),
  ),
];

/** The same diff from the texts of `filesToEdit`, or why there is none, as the end of a sentence. */
export function firstEditOrReason(
  trace: Trace,
  finding: Finding,
  textOf: (file: string) => string | undefined,
): { diff: string } | { whyNone: string } {
  const test = wordsOf(trace).story;
  if (COMPONENT_RULES.includes(finding.rule)) return { whyNone: 'the change belongs in the component' };
  const problems: string[] = [];
  function open(name: string): SourceFile | undefined {
    const text = textOf(name);
    try {
      if (text) return new SourceFile(name, text);
      problems.push(`the source of ${name} is not available`);
    } catch {
      problems.push(`${name} does not parse`);
    }
    return undefined;
  }
  const diff = firstEdit(trace, finding, open);
  if (diff) return { diff };
  if (!RULES_WITH_EDITS.includes(finding.rule)) return { whyNone: 'this rule has no automatic edit' };
  if (problems[0]) return { whyNone: problems[0] };
  if (eventsOf(trace, 'step').length === 0)
    return { whyNone: `the ${test} has no query, action or assertion to add a wait next to` };
  if (filesToEdit(trace).length === 0) return { whyNone: `the source of the ${test} is not available` };
  return { whyNone: 'none of the automatic edits applies to this code' };
}

/** The command that runs it. */
export function proofCommand(trace: Pick<Trace, 'runner' | 'story'>, url = 'http://localhost:6006'): string {
  const { command } = wordsOf(trace);
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  return command
    ? `npx act-timeline fix -- ${command} ${quoted(trace.story.title)}`
    : `npx act-timeline fix --url ${url} --stories ${quoted(trace.story.id)}`;
}
