import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { formatFinding, printable } from '../../addon/diagnose/format';
import { judge } from '../../addon/diagnose/gate';
import type { Finding } from '../../addon/trace/finding';
import type { Trace } from '../../addon/trace/trace';
import { readBaseline, type Baseline } from '../baseline/baseline-file';
import { acceptedBy, goneLines } from '../baseline/entries';
import { codeFrame } from '../report/code-frame';
import { projectLines } from '../report/project-lines';
import { OUTPUT_DIR, TRACES } from '../store/layout';
import { isFirstInRun } from '../store/once-a-run';
import type { Run } from '../store/stored-trace';
import { writeTrace } from '../store/write-trace';
import { currentRun } from './current-run';
import { givenSchedules, LOADED, LOOK, OUTPUT, SCHEDULES } from './schedules';
import { removeOthers, removeOutdated } from './stale-traces';

/** As it is before any test has put a spy on it. */
const log = console.log.bind(console);
const print = '_isMockFunction' in console.log ? (text: string) => process.stderr.write(`${text}\n`) : log;

/** Stores and judges the traces of one file's tests. */
export class FileResults {
  readonly schedules = givenSchedules();
  /** A command of ours has started the tests, and shows each trace beside another. */
  readonly isDriven = SCHEDULES in process.env;
  readonly looks = LOOK in process.env;
  private readonly directory: string;
  private readonly run: Run;
  private readonly baseline: Baseline | Error | undefined;

  /** `prefix` is what the ids of the file's tests begin with. */
  constructor(
    private readonly project: string,
    runner: NonNullable<Run['runner']>,
    private readonly testFile: string,
    private readonly prefix: string,
  ) {
    const { [OUTPUT]: directory, [SCHEDULES]: schedules, ACT_TIMELINE_BASELINE: baseline } = process.env;
    if (schedules) writeFileSync(schedules + LOADED, '');
    this.directory = resolve(project, directory || OUTPUT_DIR);
    this.run = currentRun(runner);
    try {
      this.baseline = readBaseline(baseline || undefined);
    } catch (error) {
      this.baseline = error as Error;
    }
    this.tidy(() => removeOutdated(this.directory, prefix, testFile));
  }

  /** Removes the traces of the tests that the file no longer has. */
  keepOnly(ids: readonly string[]): void {
    this.tidy(() => removeOthers(this.directory, this.prefix, new Set(ids)));
  }

  remove(id: string): void {
    this.tidy(() => rmSync(join(this.directory, TRACES, `${id}.json`), { force: true }));
  }

  /** Prints what there is to say of a test, or throws it if the gate fails the test. `note` is said once in a run. */
  conclude(trace: Trace, attempt: number, note: string | undefined): void {
    const { story, status, explanation, unobserved, policy, findings } = trace;
    const baseline = this.baseline instanceof Error ? undefined : this.baseline;
    const isAccepted = acceptedBy(baseline, story.id);
    // A library's housekeeping is one warning for the suite. Under `expect` a warning can fail the test.
    const repeated = findings.filter((one) => one.library && !policy?.expect && !this.isFirst(one.library));
    const isQuiet = (finding: Finding): boolean => isAccepted(finding) || repeated.includes(finding);
    const format = (finding: Finding): string =>
      [formatFinding(finding), ...codeFrame(projectLines(this.project), finding.source)].join('\n');
    const { failed, message: whole } = judge(trace, isQuiet, format);
    // What could not be observed is the same for many tests.
    const message = failed || !unobserved.length ? whole : judge({ ...trace, unobserved: [] }, isQuiet, format).message;
    const blindSpots = failed || policy?.test === 'off' ? [] : unobserved;
    const notes = [
      ...blindSpots.map(({ reason, fix }) => `could not observe: ${reason} ${fix}`),
      message !== '' && note,
      this.baseline instanceof Error && this.baseline.message,
    ];
    const parts = [
      status === 'failed' && explanation && printable(`Act Timeline, on ${story.name}: ${explanation.message}`),
      message,
      ...goneLines(trace, baseline),
    ].filter(Boolean);
    try {
      const entries = baseline?.get(story.id);
      const path = writeTrace(this.directory, trace, this.run, {
        file: relative(this.directory, this.testFile),
        attempt: attempt > 1 ? attempt : undefined,
        accepted: entries && [...entries],
      });
      if (parts.length > 0 && trace.events.length > 0) parts.push(printable(`Trace: ${relative(this.project, path)}`));
    } catch (error) {
      const { code, message: reason } = error as NodeJS.ErrnoException;
      notes.push(
        `could not write traces to ${this.directory} (${code ?? reason}), so no report will have these tests.`,
      );
    }
    for (const one of notes) if (one && this.isFirst(one)) parts.push(printable(`Act Timeline: ${one}`));
    const text = parts.join('\n\n');
    // A stack would show only this file.
    if (failed) throw Object.assign(new Error(text), { stack: text });
    if (text) print(text);
  }

  /** The output folder may be what is wrong. */
  private isFirst(topic: string): boolean {
    return isFirstInRun(join(tmpdir(), `act-timeline-${this.run.id}`), this.run, topic);
  }

  private tidy(work: () => void): void {
    try {
      work();
    } catch {
      // Writing the first trace fails too, and says why.
    }
  }
}
