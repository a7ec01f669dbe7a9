// Turns what the trials of a piece of work have shown into its findings and its row of the coverage table.
import { indexTrace } from '../../diagnose/analysis/trace-index';
import { updatesFrom } from '../../diagnose/analysis/work-use';
import type { FailureRule } from '../../diagnose/rules';
import { formatSource } from '../../trace/describe';
import type { Source } from '../../trace/events';
import { eventById } from '../../trace/queries';
import type { SweepFinding, SweptWork } from '../../trace/sweep';
import type { Trial } from '../../trace/trial';
import type { Examined, Judged } from './examine';
import { summaryOf } from './trial-screens';
import type { AsyncWork, Reach } from './work';

const ADVICE: Record<FailureRule, string> = {
  'no-error-state': 'show a message when it fails',
  crash: 'check the result before you render it',
  'no-loading-state': 'show that it is pending, with a text, a spinner or aria-busy',
  'double-submit': 'disable the control until it has ended',
};

function when({ name, facts }: Reach, { as }: Trial): string {
  if (as === 'held' || as === 'repeat') return `While ${name} is pending`;
  if (as === 'empty') return `When ${name} is answered with empty lists`;
  if (as === 'offline') return `When ${name} fails because there is no network`;
  return facts.kind || as !== 500 ? `When ${name} fails with status ${as}` : `When ${name} fails`;
}

/** Any story that reaches the work can turn a rule off for it, since the next sweep may pick another story. */
function severityOf({ reaches }: AsyncWork, rule: FailureRule): 'off' | 'warn' | 'error' {
  const levels = reaches.map(({ trace }) => (trace.policy?.expect?.includes(rule) ? 'off' : trace.sweep?.rules[rule]));
  return levels.includes('off') ? 'off' : levels.includes('error') ? 'error' : 'warn';
}

/**
 * A data library makes its request far from the component, with no line of the project or only that of a shared client.
 * In a trial the work ends alone, so the hook that gets its result is known.
 */
function lineOf({ work, reach, loading, errors }: Examined): Source | undefined {
  if (work.source && reach?.event.calledFrom) return work.source;
  const hooks = [loading, ...errors].flatMap((verdict) => {
    const { trace } = verdict ?? {};
    const updates = trace ? updatesFrom(indexTrace(trace), eventById(trace, trace.sweep!.trial!.event)!) : [];
    return updates.flatMap(({ type, source }) => (type === 'store' && source) || []);
  });
  return hooks.find(({ file }) => file === work.source?.file) ? work.source : (hooks[0] ?? work.source);
}

const keyOf = (rule: string, id: string): string => `${rule} ${id}`;

/** `replayOf` gives the link or the command that shows a trial again. */
export function resultOf(examined: Examined, replayOf: (reach: Reach, trial: Trial) => string): SweptWork {
  const { work, reach = work.reaches[0]!, loading, errors, empty, repeated, note, isUntried } = examined;
  const { id, name, component, visited } = work;
  const source = lineOf(examined);
  const error = errors.find(({ has }) => has === 'no') ?? errors[0];
  const findings = [error, empty, repeated, loading].flatMap((verdict): SweepFinding[] => {
    if (verdict?.has !== 'no') return [];
    const { rule, text, shot, trial, trace } = verdict as Extract<Required<Judged>, { has: 'no' }>;
    const severity = severityOf(work, rule);
    if (severity === 'off') return [];
    return [
      {
        ...{ rule, severity, source, key: keyOf(rule, id), events: [trace.sweep!.trial!.event] },
        message: `${when(reach, trial)}, ${component ?? 'the page'} ${text}${/[.…]"?$/.test(text) ? '' : '.'}`,
        fix: ADVICE[rule] + (source ? ` (at ${formatSource(source)})` : ''),
        ...{ screen: summaryOf(shot), frame: shot.frame, trace, replay: replayOf(reach, trial) },
      },
    ];
  });
  const state = (verdict: Judged | undefined, isVisited: boolean): SweptWork['loading'] => ({
    ...{ has: verdict?.has ?? 'unknown', isVisited },
    text: verdict?.has === 'no' ? undefined : verdict?.text,
  });
  const { story, runner, policy } = reach.trace;
  return {
    ...{ id, name, component, source, story, runner, policy, note, isUntried: isUntried || undefined },
    loading: state(loading, visited.loading),
    error: state(error, visited.error),
    empty: work.reaches.some(({ facts }) => facts.lists) ? state(empty, visited.empty) : undefined,
    // A crash in both ways has one entry in a baseline.
    findings: findings.filter(({ rule }, at) => findings.findIndex((one) => one.rule === rule) === at),
  };
}
