import type { Finding } from '../trace/finding';
import type { Trace } from '../trace/trace';
import { candidatesFor } from './candidates';
import { applyRepairs } from './edits';
import type { OpenFile } from './place';
import { unifiedDiff } from './unified-diff';

/** The diff of the edit that `act-timeline fix` would try first. */
export function firstEdit(trace: Trace, finding: Finding, open: OpenFile): string | undefined {
  const texts = applyRepairs(candidatesFor(trace, finding, open).slice(0, 1));
  return [...texts].map(([file, text]) => unifiedDiff(file.name, file.text, text, 1)).join('') || undefined;
}

/** The command that runs it. */
export const proofCommand = (
  { runner, story }: Pick<Trace, 'runner' | 'story'>,
  url = 'http://localhost:6006',
): string =>
  runner
    ? `npx act-timeline fix -- ${runner === 'jest' ? 'jest' : 'vitest run'} '${story.title.replaceAll("'", "'\\''")}'`
    : `npx act-timeline fix --url ${url} --stories '${story.id.replaceAll("'", "'\\''")}'`;
