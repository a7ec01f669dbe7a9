import { dirname } from 'node:path';
import { traced, type TracedFinding } from '../../diagnose/causes';
import { describeUntrusted } from '../../trace/describe';
import type { Finding } from '../../trace/finding';
import type { Trace } from '../../trace/trace';
import type { Baseline } from '../../store/baseline/baseline-file';
import { acceptedIn, type Baselines } from '../../store/baseline/baselines';
import { compareSwept } from '../../store/baseline/swept';
import { Tally } from '../../store/baseline/tally';
import { strongestSuspect } from '../../hunt/ranking';
import { isKnownRace } from '../../store/baseline/races';
import { readHunts, type HuntFailure, type HuntFile } from '../../store/hunt-file';
import type { KnownSecrets } from '../../store/secrets/known-secrets';
import { findResults, resultsSince } from '../../store/find-results';
import { readLogs, readPlaced, type PlacedFile } from '../../store/read-run';
import { rebase } from '../../store/rebase';
import { coverageOf } from '../../store/shards';
import type { Run } from '../../store/stored-trace';
import { readSweeps } from '../../store/sweep-file';
import type { ListedFinding, Race, Report, Result, TraceSlot } from '../../ui/report/report';
import { addBlamedFinding, forCulprit, markUnreliable, summarize, withoutTrace } from './summarize';
import { addSweep } from './sweep';
import { fileProblems, stoppedNotes, stoppedRuns, whyOutdated } from './test-files';
import { counted, resultName, storyName } from '../../ui/report/wording';

export interface GatherOptions {
  /** Where they have none for a story, it is judged by the entries that it had when it ran. */
  baselines?: Baselines;
  /** Findings that the gate only reports do not make a story `failing`. */
  allowTodo?: boolean;
  /** They are masked in each trace, and in the report. */
  secrets?: KnownSecrets;
  /** Gets each trace as it is read, so that no more than one is in memory. */
  keep?(trace: Trace): TraceSlot;
  /** Reads only the test runs that began at this time or later, in ISO 8601, and no hunt. */
  since?: string;
  /** Gets the logs of the test files. */
  onLogs?(logs: PlacedFile[]): void;
  editOf?(trace: Trace, finding: Finding): ListedFinding['edit'];
}

/** Beyond the likeliest few, a hunt is quicker than reading on. */
const MAX_SUSPECTS = 50;

interface Read {
  result: Result;
  folder: string;
  /** The same for the traces of one run of one project. */
  run: string;
}

/** Tells apart the traces that one story has from several folders. */
function nameVariants(reads: Read[]): void {
  if (new Set(reads.map(({ result }) => result.variant)).size === reads.length) return;
  for (const { result, folder } of reads) result.variant = [result.variant, folder].filter(Boolean).join(', ');
}

/** Reads the results under `paths` into one report, whose paths start from the working directory. */
export function gather(paths: readonly string[], options: GatherOptions): Report {
  const { baselines, allowTodo, secrets, editOf, since } = options;
  const mask = <Data>(data: Data): Data => secrets?.mask(data) ?? data;
  const keep = (trace: Trace): TraceSlot => options.keep?.(mask(trace)) ?? 0;
  const found = since ? resultsSince(findResults(paths), since) : findResults(paths);
  const here = process.cwd();
  const logs = readLogs(found, here);
  options.onLogs?.(logs);
  const stopped = stoppedRuns(logs);
  const main = baselines?.main;
  /** Under the names that the report has. */
  const accepted: Baseline = new Map();
  const tally = new Tally();
  const runs = new Map<string, Run>();
  const untrusted = new Set<string>();
  const byStory = new Map<string, Read[]>();
  const ranked = new Map<string, Report['suspects'][number] & { likelihood: number }>();
  const blamed: { finding: TracedFinding; seenIn: Result; run: string; runner?: Trace['runner'] }[] = [];

  for (const placed of readPlaced(found, logs, here)) {
    const trace = rebase(placed.trace, placed.folder, here);
    const { story, run, visit, findings } = trace;
    const judged = baselines?.find(placed);
    const entries: Baseline = judged
      ? acceptedIn(trace, judged.file.entries, judged.named)
      : new Map(visit?.accepted && [[story.id, new Set(visit.accepted)]]);
    for (const [id, some] of entries) accepted.set(id, new Set([...(accepted.get(id) ?? []), ...some]));
    for (const file of trace.untrustedLines ?? []) untrusted.add(file);
    if (run) runs.set(run.id, run);
    tally.add(main?.named(placed) ?? trace);
    const slot = keep(trace);
    const result = { ...summarize(trace, slot, entries), variant: visit?.browser ?? visit?.project };
    const outdated = whyOutdated(run, stopped);
    if (outdated) markUnreliable(result, outdated);
    for (const finding of result.findings) if (finding.status === 'open') finding.edit = editOf?.(trace, finding);
    const ofRun = `${run?.id} ${visit?.project}`;
    if (!byStory.has(story.id)) byStory.set(story.id, []);
    byStory.get(story.id)!.push({ result, folder: dirname(placed.file), run: ofRun });
    if (trace.experiment !== undefined) continue;
    const suspect = since ? undefined : strongestSuspect(trace);
    if (suspect) ranked.set(story.id, { storyId: story.id, name: storyName(story), ...suspect });
    for (const finding of findings)
      if (finding.blame)
        blamed.push({ finding: forCulprit(traced(trace, finding)), seenIn: result, run: ofRun, runner: trace.runner });
  }

  byStory.forEach(nameVariants);
  for (const { finding, seenIn: later, run, runner } of blamed) {
    const seenIn = { story: later.story, variant: later.variant };
    const culprit = finding.blame!;
    if (!byStory.has(culprit.id)) byStory.set(culprit.id, [{ result: withoutTrace(culprit, runner), folder: '', run }]);
    const reads = byStory.get(culprit.id)!;
    addBlamedFinding((reads.find((read) => read.run === run) ?? reads[0]!).result, { ...finding, seenIn }, accepted);
  }

  const { compare } = new Intl.Collator('en', { numeric: true });
  const results = [...byStory.values()].flat().map(({ result }) => result);
  results.sort((a, b) => compare(resultName(a), resultName(b)));

  const hunts = readHunts(found.huntFolders);
  const races = [...hunts.races, ...hunts.flaky].map((race: HuntFailure & Partial<HuntFile['races'][number]>): Race => {
    const { storyId, story, key, error, sentence, schedule, advice, passing, failing } = race;
    return {
      ...{ storyId, story, key, error, sentence, schedule, advice },
      replayUrl: schedule && (race.replayUrl ?? race.replayCommand ?? ''),
      name: story ? storyName(story) : storyId,
      isTest: Boolean(race.replayCommand ?? failing?.runner),
      source: race.step,
      isKnown: isKnownRace(baselines, race) || undefined,
      passing: passing && keep(passing),
      failing: failing && keep(failing),
    };
  });
  const searched = new Set([...hunts.complete, ...races.map(({ storyId }) => storyId)]);
  const suspects = [...ranked.values()]
    .filter(({ storyId }) => !searched.has(storyId))
    .sort((a, b) => b.likelihood - a.likelihood)
    .slice(0, MAX_SUSPECTS)
    .map(({ storyId, name, text }) => ({ storyId, name, text }));

  const sweeps = readSweeps(found.sweepFiles);
  const unread = [...found.unread, ...hunts.problems, ...sweeps.problems];
  const files = fileProblems(logs, here);
  const coverage = coverageOf([...runs.values(), ...logs.map(({ run }) => run)]);
  const notes = [...coverage.notes, ...stoppedNotes(stopped), ...[...untrusted].map(describeUntrusted)];
  const complete = coverage.complete && files.length + stopped.length === 0;
  const isWhole = complete && found.unread.every(({ foreign }) => foreign);
  const { gone, unseen } = tally.compare(main?.entries ?? accepted, isWhole);
  const missing = [...new Set(unseen.map(({ storyId }) => storyId))];
  if (complete && !since && results.length > 0 && missing.length > 0) {
    notes.push(
      `The baseline names ${counted(missing.length, 'story', 'stories')} with no trace here ` +
        `(${missing.slice(0, 5).join(', ')}${missing.length > 5 ? ', …' : ''}). ` +
        'If they were deleted or renamed, run: npx act-timeline baseline --prune --drop-missing',
    );
  }
  const startedAt = [...runs.values()].map((run) => run.startedAt).sort()[0];
  const { broken, unfinished } = hunts;
  const hunted = found.huntFolders.length > 0;
  const report: Report = {
    startedAt,
    results,
    files,
    hunted,
    races,
    suspects,
    broken,
    unfinished,
    gone,
    unread,
    notes,
  };
  if (found.sweepFiles.length > 0) addSweep(report, sweeps, main?.entries, keep);
  gone.push(...compareSwept(main?.entries ?? new Map(), sweeps.work).gone);
  for (const result of results) result.failing = result.status === 'failed' || (result.status === 'todo' && !allowTodo);
  return mask(report);
}
