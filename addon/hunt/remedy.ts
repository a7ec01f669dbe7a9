import { at, formatAdvice, type Advice } from '../diagnose/advice/advice';
import { describeChange } from '../diagnose/advice/change';
import { changesForFailure } from '../diagnose/advice/failure-changes';
import { wordsOf } from '../diagnose/advice/idiom';
import { indexTrace } from '../diagnose/analysis/trace-index';
import { hostOf } from '../trace/host';
import { eventsOf } from '../trace/queries';
import type { Schedule } from '../trace/schedule';
import type { Trace } from '../trace/trace';

function adviceOn(failing: Trace, passing: Trace, schedule: Schedule): Advice {
  const { installClock, clockForTyping } = wordsOf(failing);
  const types = eventsOf(failing, 'step').some(({ type }) => type === 'user-event');
  const failed = eventsOf(failing, 'step').findLast(({ error }) => error !== undefined);
  const location = at(failed?.source);
  if (schedule.some(({ type }) => type === 'slow')) {
    return failed?.timeout
      ? { text: `wait for each stage that leads up to it, or pass { timeout: ${3 * failed.timeout} }`, location }
      : { text: 'move slow set-up, such as an import, into beforeAll, or give the test more time' };
  }
  const isSleep = (id: number): boolean => eventsOf(failing, 'timer').some((timer) => timer.id === id && timer.awaited);
  const timerCameFirst =
    !failing.scheduled?.events.some(isSleep) &&
    schedule.some(
      (change) =>
        change.type === 'stall' &&
        (change.at.on === 'set' ? change.ms > change.at.timer.delay : /^(key|step)$/.test(change.at.on)),
    );
  const isNotYet = failed !== undefined && /^not\.|^toBeNull$|CalledTimes$/.test(failed.name);
  if (timerCameFirst || (isNotYet && schedule.some(({ type }) => type === 'pause')))
    return {
      text: `wait only for the final result, or use ${installClock} so that the timer fires only when you advance the clock${types && clockForTyping ? `, together with ${clockForTyping}` : ''}`,
      location,
    };
  const [change] = changesForFailure(failing, indexTrace(passing));
  if (change) return describeChange(failing, change);
  if (failed?.type !== 'wait')
    return { text: 'put the check that failed inside await waitFor(() => …)', imports: ['waitFor'], location };
  return { text: `await settled() before the action that ${failed.label} waits for`, imports: ['settled'], location };
}

/** What the story or test should wait for, so that this schedule no longer fails it. A finding has its own fix. */
export function remedy(failing: Trace, passing: Trace, schedule: Schedule, rule: string): string {
  const findingOf = ({ findings }: Trace, id: string) => findings.find((finding) => finding.rule === id);
  // When the schedule has exposed a bug in the component, a longer wait in the test would only hide it.
  const exposed = findingOf(passing, 'stale-response') ? undefined : findingOf(failing, 'stale-response');
  const fix = (findingOf(failing, rule) ?? exposed)?.fix;
  const file = hostOf(failing).titleIsFile ? failing.story.title : undefined;
  return fix ?? formatAdvice(adviceOn(failing, passing, schedule), failing, file);
}
