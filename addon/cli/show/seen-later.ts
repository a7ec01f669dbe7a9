import { basename, dirname } from 'node:path';
import { findResults, mayHaveKey, readTraces } from '../../store/find-results';
import { partsOf, TRACES } from '../../store/layout';
import type { StoredTrace } from '../../store/stored-trace';
import type { Finding } from '../../trace/finding';
import { forCulprit } from '../report/summarize';
import { fromHere } from './find-trace';

/** The findings on this test that are in the traces of later tests, where its work has landed. */
export function seenLater(file: string, { story, runner, run }: StoredTrace): Finding[] {
  if (basename(dirname(file)) !== TRACES) return [];
  // A test's work stays within its file.
  const prefix = (runner && partsOf(basename(file))?.prefix) ?? '';
  const traceFiles = findResults([dirname(file)]).traceFiles.filter(
    (other) => basename(other).startsWith(prefix) && mayHaveKey(other, 'blame'),
  );
  const found: Finding[] = [];
  for (const read of readTraces({ traceFiles, unread: [] })) {
    const later = fromHere(read.file, read.trace);
    for (const finding of later.findings.filter(({ blame }) => blame?.id === story.id && later.run?.id === run?.id)) {
      const { message, cause } = forCulprit(finding);
      found.push({ ...finding, message: `${message} See "${later.story.name}".`, cause, events: [], blame: undefined });
    }
  }
  return found;
}
