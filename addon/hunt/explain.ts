import { describeEvent } from '../trace/describe';
import { parseSchedule } from '../trace/schedule';
import { formatName } from '../trace/schedule-changes';
import { findRequest, nameRequest, nameStep } from '../trace/schedule-names';
import type { Trace } from '../trace/trace';
import { culpritOf, sourceOfWork } from './culprit';
import type { Failure } from './failure';
import { failedStep } from './graph';
import type { Explained } from './outcome';
import { remedy } from './remedy';
import { sentence } from './sentence';
import { culpritWords, lineOfStep } from './work-words';

/** Says why one run failed where another passed. The failing run need not have followed a schedule. */
export function explain(failing: Trace, passing: Trace, { kind, message }: Failure): Explained {
  const schedule = failing.scheduled ? parseSchedule(failing.scheduled.schedule) : [];
  const culprit = culpritOf(failing, passing);
  const [change] = schedule;
  const request = change && 'request' in change ? findRequest(failing, change.request) : undefined;
  const work = culprit?.work[0] ?? request;
  const step = culprit?.step ?? failedStep(failing);
  const unexplained = change
    ? sentence({ schedule, trace: failing }, passing)
    : 'fails for a reason that its traces do not show';
  return {
    error: message,
    sentence: culprit && schedule.length <= 1 ? `fails when ${culpritWords(culprit)}` : unexplained,
    advice: remedy(failing, passing, { schedule, rule: kind, culprit }),
    work: work && sourceOfWork(work),
    step: step && lineOfStep(step),
    passing,
    failing,
  };
}

/** Equal for two failures that are one race: the same finding, or the same step relying on luck in the same way. */
export function keyOf(failing: Trace, passing: Trace, { kind, key }: Failure): string {
  if (kind !== 'play') return [kind, key].filter(Boolean).join(' ');
  const culprit = culpritOf(failing, passing);
  // Work that can come early can usually do so at several steps, and one change stops it at all of them.
  const [work] = culprit?.side === 'early' ? culprit.work : [];
  if (work) return `early ${work.kind === 'request' ? formatName(nameRequest(failing, work)) : describeEvent(work)}`;
  const step = culprit?.step ?? failedStep(failing);
  return step ? `${culprit?.side ?? 'at'} ${formatName(nameStep(failing, step))}` : 'test';
}
