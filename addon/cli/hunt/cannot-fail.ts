// Lists the tests that pass whatever the application does. No schedule can make those fail, so the search misses them.
import { mayHaveEarlyCheck } from '../../diagnose/analysis/early-checks';
import { indexTrace } from '../../diagnose/analysis/trace-index';
import { isCannotFailRule } from '../../diagnose/rules';
import { openFindings } from '../../diagnose/causes';
import { LOOK } from '../../hosts/runners/schedules';
import type { HuntFile } from '../../store/hunt-file';
import type { Trace } from '../../trace/trace';
import type { TestCommand } from '../user-command/test-command';
import { resolve } from 'node:path';

type Entries = HuntFile['cannotFail'];

const entriesOf = (trace: Trace): Entries =>
  openFindings(trace)
    .filter(({ rule }) => isCannotFailRule(rule))
    .map(({ rule, message, fix, source, blame }) => ({
      ...{ storyId: (blame ?? trace.story).id, story: blame ?? trace.story },
      ...{ rule, message, advice: fix, source },
    }));

/** Collects those tests from the runs of a hunt. */
export class CannotFail {
  private readonly ordinary = new Map<string, Entries>();
  private readonly withheld = new Map<string, Entries>();

  /** `finished` takes the place of the ordinary runs. See `withWorkFinished`. */
  constructor(private readonly finished?: readonly Trace[]) {
    for (const trace of finished ?? []) this.ordinary.set(trace.story.id, entriesOf(trace));
  }

  learn(trace: Trace): void {
    const { story, scheduled, status } = trace;
    const entries = entriesOf(trace);
    if (entries.length === 0) return;
    if (!scheduled && !this.finished) this.ordinary.set(story.id, entries);
    if (!scheduled || status !== 'passed') return;
    // The work usually ends before the check by luck. The test passes without it too, so it does not test that work.
    const early = entries
      .filter(({ rule }) => rule === 'early-assertion')
      .map((entry) => ({ ...entry, message: `It also passes when its work is held back. ${entry.message}` }));
    if (early.length > 0 && !this.withheld.has(story.id)) this.withheld.set(story.id, early);
  }

  get entries(): Entries {
    const onlyWithheld = [...this.withheld].filter(([id]) => !this.ordinary.get(id)?.length);
    return [...this.ordinary, ...onlyWithheld].flatMap(([, entries]) => entries);
  }
}

/** Runs the tests again whose last check came while work was pending, and lets that work finish before the cleanup. */
export async function withWorkFinished(command: TestCommand, traces: Trace[], timeout: number): Promise<Trace[]> {
  const open = traces.filter((trace) => mayHaveEarlyCheck(indexTrace(trace)));
  if (open.length === 0) return traces;
  const files = [...new Set(open.map(({ story }) => resolve(story.title)))];
  const again = await command.run({ timeout, files, env: { [LOOK]: '[]' } });
  return traces.map((trace) => {
    const finished = open.includes(trace) ? again.traces.get(trace.story.id) : undefined;
    return finished?.status === 'passed' ? finished : trace;
  });
}
