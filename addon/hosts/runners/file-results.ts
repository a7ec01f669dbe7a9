import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { formatExplanation, formatFinding, printable } from '../../diagnose/format';
import { judge } from '../../diagnose/gate';
import { openFindings, traced } from '../../diagnose/causes';
import { describeUntrusted } from '../../trace/describe';
import { EXPLANATION } from '../../trace/error-message';
import type { Finding } from '../../trace/finding';
import type { Trace } from '../../trace/trace';
import { namedBaseline, type Baseline } from '../../store/baseline/baseline-file';
import { acceptedIn, Baselines } from '../../store/baseline/baselines';
import { acceptedBy, entryOf, goneLines } from '../../store/baseline/entries';
import { codeFrame } from '../../store/code-frame';
import { projectLines } from '../../store/project-lines';
import type { StoredTrace } from '../../store/stored-trace';
import { isFirstInRun } from '../../store/once-a-run';
import { isQuiet } from '../../store/quiet';
import { RUN } from '../preload/protocol';
import { givenSchedules, looksIn } from './schedules';
import type { TestLog } from './test-log';

/** Saved before any test can spy on it. */
const toConsole = console.log.bind(console);
const write = '_isMockFunction' in console.log ? (text: string) => process.stderr.write(`${text}\n`) : toConsole;
const print = (text: string): void => void (isQuiet() || RUN in process.env || write(text));

/** Identifies one attempt or repeat of a test. */
interface Turn {
  attempt: number;
  repeat?: number;
  /** See `Outcome`. */
  addToFailure?(text: string): boolean;
}

const severityRank = ({ status, findings }: Trace): number => (status === 'failed' ? 2 : Number(findings.length > 0));

/** Stores and judges the traces of one file's tests. */
export class FileResults {
  readonly looks: boolean;
  private readonly given: ReturnType<typeof givenSchedules>;
  private schedules?: (string | undefined)[];
  private baselines?: Baselines;
  private baselineError?: Error;
  /** The test for which each cause has been printed, and the later tests that had one of those causes. */
  private readonly printed = new Map<string, object>();
  private readonly repeating = new Set<object>();
  /** Describes the trace that we stored for the latest test. */
  private stored?: { test: object; repeat?: number; severityRank: number };

  constructor(private readonly log: TestLog) {
    this.looks = looksIn(resolve(log.project, log.title));
    this.given = givenSchedules(log.name);
    this.withBaselines(() => (this.baselines = new Baselines(log.project, namedBaseline())));
  }

  scheduleOf(test: object): string | undefined {
    const { stories, storyOf } = this.log;
    return (this.schedules ??= this.given(stories.map(({ id }) => id)))[stories.indexOf(storyOf(test))];
  }

  /** Prints a test's findings, or throws them if they fail the test. `note` is printed once for each run. */
  conclude(test: object, trace: Trace, turn: Turn, note: string | undefined): void {
    const { project, directory, stories, secrets, gateMessages } = this.log;
    const { story, status, explanation, unobserved, policy, findings } = trace;
    const found = this.withBaselines(() => this.baselines?.find({ trace, folder: project, siblings: stories }));
    const baseline = found && acceptedIn(trace, found.file.entries, found.named);
    const isAccepted = acceptedBy(baseline, story.id);
    // A library's background work is reported once for the suite, except under `expect`, where it can fail a test.
    const repeated = findings.filter((one) => one.library && !policy?.expect && !this.isFirst(one.library));
    const isLeftOut = (finding: Finding): boolean => isAccepted(finding) || repeated.includes(finding);
    const onDisk = projectLines(project);
    secrets.learn(trace, onDisk);
    const format = (finding: Finding): string =>
      [formatFinding(finding), ...codeFrame(secrets.maskLines(onDisk), finding.source)].join('\n');
    // A test that fails for its findings has to show them all.
    const { failed } = judge(trace, isLeftOut);
    const open = openFindings(trace).filter((finding) => !isLeftOut(finding));
    const printed = this.alreadyPrinted(test, trace, open, failed || policy?.expect !== undefined);
    const isUnprinted = (finding: Finding): boolean => isLeftOut(finding) || printed.includes(finding);
    // Many tests have the same unobserved reasons, so we print those once as notes instead.
    const { message } = judge(failed ? trace : { ...trace, unobserved: [] }, isUnprinted, format);
    const blindSpots = failed || policy?.test === 'off' ? [] : unobserved;
    const notes = [
      ...blindSpots.map(({ reason, fix }) => `could not observe: ${reason} ${fix}`),
      message !== '' && note,
      ...(trace.untrustedLines ?? []).map(describeUntrusted),
      this.baselineError?.message,
    ];
    const why = status === 'failed' && explanation && secrets.maskText(EXPLANATION + formatExplanation(explanation));
    if (why) gateMessages.add(why);
    const parts = [why && !turn.addToFailure?.(why) && why, message, ...goneLines(trace, baseline)].filter(Boolean);
    try {
      const path = this.store(test, trace, turn, baseline);
      if (path && (why || parts.length > 0) && trace.events.length > 0)
        parts.push(printable(`Trace: ${relative(project, path)}`));
    } catch (error) {
      const { code, message: reason } = error as NodeJS.ErrnoException;
      notes.push(`could not write traces to ${directory} (${code ?? reason}), so no report will have these tests.`);
    }
    for (const one of notes) if (one && this.isFirst(one)) parts.push(printable(`Act Timeline: ${one}`));
    const text = parts.join('\n\n');
    if (failed) gateMessages.add(text);
    // We replace the stack, which would show only this file.
    if (failed) throw Object.assign(new Error(text), { stack: text });
    if (text) print(text);
  }

  /** Adds findings to the stored trace of a test that has ended, and prints them. They cannot fail it any more. */
  amend(test: object, change: (trace: StoredTrace) => StoredTrace): void {
    const { project, secrets } = this.log;
    const [before, trace] = this.log.amend(test, (stored) => secrets.mask([change(stored)] as const)[0]) ?? [];
    if (!before || !trace || trace.policy?.test === 'off') return;
    const added = trace.findings
      .slice(before.findings.length)
      .filter((one) => !trace.visit?.accepted?.includes(entryOf(one)) && !trace.policy?.expect?.includes(one.rule));
    const known = this.alreadyPrinted(test, trace, added);
    for (const finding of added.filter((one) => !known.includes(one))) {
      const heading = printable(`Act Timeline, on ${trace.story.title} / ${trace.story.name} (reported only)`);
      const frame = codeFrame(secrets.maskLines(projectLines(project)), finding.source);
      print([heading, '', formatFinding(finding), ...frame].join('\n'));
    }
  }

  /** Call this when the file has ended. */
  finish(): void {
    const { size } = this.repeating;
    if (size === 0) return;
    const tests = size === 1 ? '1 more test' : `${size} more tests`;
    const text = `${tests} in ${this.log.title} had a cause that is printed above. npx act-timeline report lists them.`;
    print(printable(`Act Timeline: ${text}`));
  }

  /** Those of the findings whose cause an earlier test of the file had. The caller prints the others. */
  private alreadyPrinted(test: object, trace: Trace, findings: Finding[], printsAll = false): Finding[] {
    const ids = findings.map((finding) => traced(trace, finding).causeId);
    const known = findings.filter((_, at) => !printsAll && (this.printed.get(ids[at]!) ?? test) !== test);
    for (const id of ids) if (!this.printed.has(id)) this.printed.set(id, test);
    if (known.length > 0) this.repeating.add(test);
    return known;
  }

  /** If a test repeats, we keep its worst trace. */
  private store(test: object, trace: Trace, { attempt, repeat }: Turn, baseline?: Baseline): string | undefined {
    const { stored } = this;
    if (stored?.test === test && stored.repeat !== repeat && stored.severityRank > severityRank(trace))
      return undefined;
    this.stored = { test, repeat, severityRank: severityRank(trace) };
    const entries = baseline?.get(trace.story.id);
    return this.log.store(test, trace, {
      attempt: attempt > 1 ? attempt : undefined,
      accepted: entries && [...entries],
    });
  }

  /** Uses the temporary folder unless our CLI created the output folder, since the output folder may be unwritable. */
  private isFirst(topic: string): boolean {
    const { run, isStartedByCli, directory } = this.log;
    return isFirstInRun(isStartedByCli ? directory : join(tmpdir(), `act-timeline-${run.id}`), run, topic);
  }

  /** If the baseline cannot be read, it accepts no findings and the run prints the reason. */
  private withBaselines<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.baselineError = error as Error;
      return undefined;
    }
  }
}
