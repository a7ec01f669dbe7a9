import { excerptsOf, linesIn, type LinesOf } from '../../trace/code';
import type { Trace } from '../../trace/trace';
import { projectLines } from '../project-lines';
import { findResults, mayHaveKey, readTraces } from '../find-results';
import { folderOf, rebase } from '../rebase';
import { KnownSecrets } from './known-secrets';

/** The secrets of the environment, and of all the traces under these paths. */
export function storedSecrets(paths: readonly string[]): KnownSecrets {
  const here = process.cwd();
  const secrets = new KnownSecrets();
  const linesOf = projectLines(here);
  const traceFiles = findResults(paths).traceFiles.filter((file) => mayHaveKey(file, 'secretPlaces'));
  for (const { file, trace } of readTraces({ traceFiles, unread: [] }))
    secrets.learn(rebase(trace, folderOf(file, trace, trace.story.title, here), here), linesOf);
  return secrets;
}

/** The masked lines around each source location in a trace, from the trace's own excerpts or else from disk. */
export const maskedExcerpts = (trace: Trace, secrets: KnownSecrets, onDisk: LinesOf): NonNullable<Trace['sources']> =>
  excerptsOf(trace, secrets.maskLines(trace.sources ? linesIn(trace) : onDisk));
