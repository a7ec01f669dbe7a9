import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { printable } from '../../diagnose/format';
import { fileProblems, stoppedNotes, stoppedRuns } from '../report/test-files';
import { counted, fileName } from '../../ui/report/wording';
import { findResults } from '../../store/find-results';
import { OUTPUT_DIR, outputDir } from '../../store/layout';
import { readLogs, readPlaced } from '../../store/read-run';
import { coverageOf } from '../../store/shards';
import type { Run } from '../../store/stored-trace';
import {
  BASELINE,
  namedBaseline,
  readBaseline,
  writeBaseline,
  type Baseline,
} from '../../store/baseline/baseline-file';
import { BaselineFile } from '../../store/baseline/baselines';
import { compareRaces } from '../../store/baseline/races';
import { compareSwept } from '../../store/baseline/swept';
import { readSweeps } from '../../store/sweep-file';
import { readHunts } from '../../store/hunt-file';
import { Tally, type Entry } from '../../store/baseline/tally';

const HELP = `Usage: act-timeline baseline [DIR...] [options]

Accepts the findings in the traces under each DIR (default: ${OUTPUT_DIR}), and removes the entries that no
longer occur. Entries of stories that have no trace stay, so one shard's traces are enough to update its part.

  --baseline FILE   The file to update (default: ${BASELINE})
  --races           Also accept the races and flaky tests that the last hunt found
  --prune           Only remove entries; accept nothing new
  --drop-missing    Also remove the entries of stories that have no trace`;

const list = (sign: string, entries: Entry[]): string[] =>
  entries.map(({ storyId, entry }) => `${sign} ${storyId}  ${entry}`);

/** `act-timeline baseline`. Returns the exit code. */
export function baseline(argv: string[]): number {
  const { values, positionals } = parseArgs({
    args: argv,
    allowPositionals: true,
    options: {
      baseline: { type: 'string' },
      races: { type: 'boolean' },
      prune: { type: 'boolean' },
      'drop-missing': { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  const file = values.baseline ?? namedBaseline() ?? BASELINE;
  const accepted: Baseline = existsSync(file) ? readBaseline(file)! : new Map();
  const paths = positionals.length > 0 ? positionals : [outputDir()];
  const results = findResults(paths);
  const tally = new Tally();
  const runs = new Map<string, Run>();
  let traces = 0;
  const logs = readLogs(results, process.cwd());
  const names = new BaselineFile(file, accepted, process.cwd());
  for (const placed of readPlaced(results, logs, process.cwd())) {
    const { run } = placed.trace;
    tally.add(names.named(placed));
    if (run) runs.set(run.id, run);
    traces++;
  }
  for (const { file, reason } of results.unread) console.error(printable(`Not read: ${file}: ${reason}`));
  const hunts = readHunts(results.huntFolders);
  if (values.races && results.huntFolders.length === 0)
    throw new Error(`There is no hunt.json in ${paths.join(', ')}. Run act-timeline hunt first.`);
  for (const { file, reason } of hunts.problems) console.error(printable(`Not read: ${file}: ${reason}`));
  const sweeps = readSweeps(results.sweepFiles);
  for (const { file, reason } of sweeps.problems) console.error(printable(`Not read: ${file}: ${reason}`));
  if (traces === 0 && ((!values.races && results.sweepFiles.length === 0) || values['drop-missing']))
    throw new Error(`There is no trace in ${paths.join(', ')}. Run test-storybook first.`);

  const coverage = coverageOf(runs.values());
  const lost = results.unread.some(({ foreign }) => !foreign);
  const unfinished = [
    ...fileProblems(logs, process.cwd()).map((problem) => `${fileName(problem)}: ${problem.summary}`),
    ...stoppedNotes(stoppedRuns(logs)),
  ];
  const notes = [...coverage.notes, ...unfinished];
  const complete = coverage.complete && !lost && unfinished.length === 0;
  if (values['drop-missing'] && !complete) {
    throw new Error(['--drop-missing needs every trace of a run.', ...notes].join(' '));
  }
  const { added, gone, unseen } = tally.compare(accepted, complete);
  const races = compareRaces(accepted, names, hunts);
  const swept = compareSwept(accepted, sweeps.work);
  unseen.push(...swept.unseen);
  const adding = values.prune ? [] : [...added, ...swept.added, ...(values.races ? races.added : [])];
  const removing = [...gone, ...races.gone, ...swept.gone, ...(values['drop-missing'] ? unseen : [])];
  for (const { storyId, entry } of adding) accepted.set(storyId, (accepted.get(storyId) ?? new Set()).add(entry));
  for (const { storyId, entry } of removing) accepted.get(storyId)!.delete(entry);
  writeBaseline(file, accepted);

  const total = [...accepted.values()].reduce((sum, { size }) => sum + size, 0);
  const kept = values['drop-missing'] ? 0 : unseen.length;
  const lines = [
    ...list('+', adding),
    ...list('-', removing),
    ...notes,
    ...(kept > 0 ? [`Kept ${counted(kept, 'entry', 'entries')} of stories that have no trace.`] : []),
    `Wrote ${file}: ${counted(total, 'entry', 'entries')}, ${adding.length} added, ${removing.length} removed.`,
  ];
  console.log(lines.map(printable).join('\n'));
  return lost || unfinished.length > 0 ? 2 : 0;
}
