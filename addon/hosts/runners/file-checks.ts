// Judges the checks that may have come too early when the file has ended, since its other tests show what to wait for.
import { mayHaveEarlyCheck } from '../../diagnose/analysis/early-checks';
import { OtherTests } from '../../diagnose/analysis/other-tests';
import { indexTrace } from '../../diagnose/analysis/trace-index';
import { diagnoseChecks } from '../../diagnose/diagnose';
import type { Settings } from '../../diagnose/parameters';
import type { Natives } from '../../record/core/natives';
import type { Recording } from '../../record/core/recording';
import type { Work } from '../../record/core/work';
import type { Trace } from '../../trace/trace';
import type { FileResults } from './file-results';
import type { TestLog } from './test-log';

/** A mock server that has no delay to wait out answers within a few tasks. */
const TASKS_TO_ANSWER = 10;
/** A handler that asks for a longer delay means never to answer. */
const LONGEST_DELAY = 60_000;

interface Open {
  test: object;
  settings: Settings;
  requests: { id: number; work: Work; hasEnded: boolean }[];
}

export class FileChecks {
  private open: Open[] = [];
  /** The ids of the tests that have a finding on an assertion that nothing awaits. */
  private readonly unawaiting = new Set<string>();

  constructor(
    private readonly results: FileResults,
    private readonly log: TestLog,
  ) {}

  get hasOpen(): boolean {
    return this.open.length > 0;
  }

  /** Call this with each test's trace. Returns it without the findings that an earlier test has as its own. */
  add(test: object, run: Recording, trace: Trace, settings: Settings): Trace {
    this.open = this.open.filter((earlier) => earlier.test !== test);
    if (run.checks.hasAny && mayHaveEarlyCheck(indexTrace(trace))) {
      const requests = run.requests
        .filter(({ event }) => event.end === undefined)
        .map(({ event: { id }, work, ended }) => {
          const request = { id, work, hasEnded: false };
          void ended.then(() => (request.hasEnded = true));
          return request;
        });
      this.open.push({ test, settings, requests });
    }
    const unawaited = trace.findings.filter(({ rule }) => rule === 'unawaited-assertion');
    if (unawaited.some(({ blame }) => !blame)) this.unawaiting.add(trace.story.id);
    const repeated = unawaited.filter(({ blame }) => blame && this.unawaiting.has(blame.id));
    return { ...trace, findings: trace.findings.filter((finding) => !repeated.includes(finding)) };
  }

  async judge({ sleep }: Natives): Promise<void> {
    const open = this.open.splice(0);
    const isUnknown = ({ work, hasEnded }: Open['requests'][number]): boolean => !hasEnded && work.due === undefined;
    for (let task = 0; task < TASKS_TO_ANSWER && open.some(({ requests }) => requests.some(isUnknown)); task++)
      await sleep();
    const others = new OtherTests();
    this.log.eachTrace((trace) => others.learn(trace));
    for (const { test, settings, requests } of open) {
      const held = requests.filter((one) => isUnknown(one) || one.work.due! > LONGEST_DELAY).map(({ id }) => id);
      this.results.amend(test, (trace) => {
        const events = trace.events.map((event) =>
          held.includes(event.id) ? { ...event, held: true as const } : event,
        );
        return diagnoseChecks({ ...trace, events }, others, settings);
      });
    }
  }
}
