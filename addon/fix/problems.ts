// Turns a test's findings into problems, each of which needs one edit.
import type { Change } from '../diagnose/advice/change';
import { takesTime } from '../diagnose/advice/choose-wait';
import { withDescendants } from '../diagnose/analysis/chains';
import { changesForGroup, coverableGroups } from '../diagnose/advice/update-changes';
import { actionToWaitFor, tookTime } from '../diagnose/advice/wait-changes';
import { mistakeBehind } from '../diagnose/advice/mistake-behind';
import type { TraceIndex } from '../diagnose/analysis/trace-index';
import { isAboutUpdates } from '../diagnose/analysis/act-warnings';
import { openFindings } from '../diagnose/causes';
import { changesFor, isCannotFailRule } from '../diagnose/rules';
import { callChain } from '../trace/code';
import type { Source, UpdateEvent } from '../trace/events';
import type { Finding } from '../trace/finding';
import { eventById } from '../trace/queries';

/** The rules whose findings are the application's fault, which no edit of a test may hide. */
export const COMPONENT_RULES = ['stale-response', 'render-loop', 'leaked-work'];
export const COMPONENT_BUG = 'the bug is in the component, not in the test';
const LEFT_RUNNING = 'the work lands in a later test, which does not show what its own test should wait for';
const SET_UP_MISTAKE = "the mistake is in the project's set-up or in an earlier test, not in this test";

export interface Problem {
  /** Two runs of a test have the same problem if they have one of these in common. */
  ids: string[];
  findings: Finding[];
  /** The updates outside `act`, if the problem is about such updates. */
  updates: UpdateEvent[];
  /** The lines that led to the action which set them off. */
  actionLines: string[];
  /** Real time passed before they came, so an edit has to hold on a slow machine too. */
  tookTime: boolean;
  changes(): Change[];
  /** Why no edit may be tried. It completes a sentence that ends in "because". */
  whyNoEdit?: string;
}

export const lineKey = (source: Source | undefined): string => `${source?.file}:${source?.line}`;

/** Equal for findings that have one cause, also in different tests. */
export const causeOf = (finding: Finding): string =>
  (finding.key ?? finding.rule).replace(/ #\d+$/, '').replace(/^(late|unguarded)-update/, 'update');

function aboutUpdates(index: TraceIndex, findings: Finding[]): Problem[] {
  const events = findings.flatMap((finding) => finding.events.flatMap((id) => index.get('update', id) ?? []));
  return coverableGroups(index, [...new Set(events)]).map(({ updates, origins }) => {
    const [first] = updates as [UpdateEvent];
    const isSetUp = mistakeBehind(index, first)?.isInSetUp;
    return {
      ids: origins.map((origin) => `update ${origin}`),
      findings: findings.filter((finding) => updates.some(({ id }) => finding.events.includes(id))),
      updates,
      actionLines: callChain(actionToWaitFor(index, updates)).map(lineKey),
      tookTime: updates.some((update) => tookTime(index, update)),
      changes: () => changesForGroup(index, updates),
      whyNoEdit: isSetUp ? SET_UP_MISTAKE : undefined,
    };
  });
}

/** What a check did not wait for. Other tests may have a wait for the same updates, which this one can borrow. */
function missedBy(index: TraceIndex, { events }: Finding): Pick<Problem, 'updates' | 'tookTime'> {
  const work = events.flatMap((id) => eventById(index.trace, id) ?? []).filter(({ kind }) => kind !== 'step');
  const updates = [...withDescendants(index, work)].filter(
    (event): event is UpdateEvent => event.kind === 'update' && event.id > events[0]!,
  );
  return { updates, tookTime: work.some(takesTime) || updates.some((update) => tookTime(index, update)) };
}

/** Whether the problem is a test that passes whatever the application does. */
export const cannotFail = (problem: Problem | undefined): boolean =>
  problem?.findings.some(({ rule, blame }) => isCannotFailRule(rule) && !blame) ?? false;

/** Whether the problem is a call whose failure the test would not notice. */
export const lacksAwait = (problem: Problem | undefined): boolean => problem?.findings[0]?.rule === 'missing-await';

/** Several findings often have one cause, such as a render that nothing waits for. They are one problem. */
export function problemsIn(index: TraceIndex, findings = openFindings(index.trace)): Problem[] {
  const others = findings.filter((finding) => !isAboutUpdates(finding));
  const isError = ({ findings: own }: Problem): boolean => own.some(({ severity }) => severity === 'error');
  return [
    ...others.map((finding) => ({
      ids: [`${finding.rule} ${finding.source ? lineKey(finding.source) : causeOf(finding)}`],
      findings: [finding],
      updates: [],
      actionLines: [],
      tookTime: finding.rule === 'fixed-sleep' || finding.rule === 'swallowed-wait',
      ...(finding.rule === 'early-assertion' && missedBy(index, finding)),
      changes: () => changesFor(index, finding).flat(),
      whyNoEdit: COMPONENT_RULES.includes(finding.rule) ? (finding.library ? LEFT_RUNNING : COMPONENT_BUG) : undefined,
    })),
    ...aboutUpdates(index, findings.filter(isAboutUpdates)),
  ].sort((a, b) => Number(isError(b)) - Number(isError(a)));
}
