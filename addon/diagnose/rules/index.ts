import type { Finding } from '../../trace/finding';
import { hostOf } from '../../trace/host';
import { eventById } from '../../trace/queries';
import type { Trace } from '../../trace/trace';
import type { Changes } from '../advice/change';
import type { TraceIndex } from '../analysis/trace-index';
import { actMisuse } from './act-misuse';
import { earlyAssertion } from './early-assertion';
import { fixedSleep } from './fixed-sleep';
import { ineffectiveWait } from './ineffective-wait';
import { lateUpdate } from './late-update';
import { leakedWork } from './leaked-work';
import { missingAwait } from './missing-await';
import { missingCleanup } from './missing-cleanup';
import { needlessAct } from './needless-act';
import { pendingAtTeardown } from './pending-at-teardown';
import { renderLoop } from './render-loop';
import { slowWait } from './slow-wait';
import { staleResponse } from './stale-response';
import { swallowedWait } from './swallowed-wait';
import { unawaitedAssertion } from './unawaited-assertion';
import { unguardedUpdate } from './unguarded-update';
import { unhandledRequest } from './unhandled-request';

/** These find what shows only after a test has ended, so they cannot fail it in the runner. */
export const LATE_RULES = [missingCleanup, pendingAtTeardown] as const;

export const isLateRule = (rule: string): boolean => LATE_RULES.some(({ id }) => id === rule);

/** Only `act-timeline failures` finds these, by comparing several runs. */
export const FAILURE_RULES = ['no-error-state', 'crash', 'no-loading-state', 'double-submit'] as const;

export type FailureRule = (typeof FAILURE_RULES)[number];

/** Whether this host adds the rule's findings to a trace only after its test has ended. */
export const comesLater = (rule: string, trace: Pick<Trace, 'runner'>): boolean =>
  isLateRule(rule) ||
  FAILURE_RULES.includes(rule as FailureRule) ||
  (rule === earlyAssertion.id && hostOf(trace).recordsCleanUp);

/** These find a test that passes whatever the application does. */
const CANNOT_FAIL_RULES = [unawaitedAssertion, ineffectiveWait, earlyAssertion] as const;

export const isCannotFailRule = (rule: string): boolean => CANNOT_FAIL_RULES.some(({ id }) => id === rule);

/** Causes come before their symptoms, because later rules skip the events that an earlier rule has claimed. */
export const RULES = [
  leakedWork,
  renderLoop,
  staleResponse,
  actMisuse,
  missingAwait,
  unhandledRequest,
  swallowedWait,
  ...CANNOT_FAIL_RULES,
  unguardedUpdate,
  lateUpdate,
  fixedSleep,
  needlessAct,
  slowWait,
  ...LATE_RULES,
] as const;

export type RuleId = (typeof RULES)[number]['id'] | FailureRule;

export const RULE_IDS: readonly RuleId[] = [...RULES.map(({ id }) => id), ...FAILURE_RULES];

/** A stored finding has its advice only as text, so we recompute its changes from its events. */
export function changesFor(index: TraceIndex, { rule, events }: Finding): Changes {
  const known = events.flatMap((id) => eventById(index.trace, id) ?? []);
  return RULES.find(({ id }) => id === rule)?.changes?.(index, known) ?? [];
}
