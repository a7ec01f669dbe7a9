import { wordsOf } from '../diagnose/advice/idiom';
import { requestName } from '../trace/describe';
import { eventsOf } from '../trace/queries';
import type { Trace } from '../trace/trace';

/** Each reason is printed on one line. */
const MAX_NAMED = 3;

function listed(names: string[]): string {
  const distinct = [...new Set(names)];
  const more = distinct.length - MAX_NAMED;
  return distinct.slice(0, MAX_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** What a hunt cannot vary in this story or does not report, so that "no race" is not taken for more than it is. */
export function leftOutOf(ordinary: Trace): string[] {
  const { findings, policy, fakeTimers } = ordinary;
  const { story } = wordsOf(ordinary);
  const requests = eventsOf(ordinary, 'request');
  const held = requests.filter((request) => request.held).map(requestName);
  const stubbed = requests.filter(({ atOnce, held }) => atOnce && !held).map(requestName);
  const mocks = eventsOf(ordinary, 'task').flatMap(({ type, label }) => (type === 'mock' ? label : []));
  const rules = [...findings.filter(({ blame }) => !blame).map(({ rule }) => rule), ...(policy?.expect ?? [])];
  const isVirtual = fakeTimers || eventsOf(ordinary, 'timer').some(({ virtual }) => virtual);
  return [
    rules.length > 0 &&
      `${listed(rules)} findings, which do not count as races because the ${story} has them even without delays, or expects them`,
    held.length > 0 && `${listed(held)}, which the ${story} holds back itself`,
    stubbed.length > 0 && `${listed(stubbed)}, which a mock answers immediately`,
    mocks.length > 0 && `the order of the promises from ${listed(mocks)}, which the ${story} decides itself`,
    isVirtual && `the timers on the ${fakeTimers ? 'fake' : 'virtual'} clock`,
    policy?.test === 'off' && `new findings, since the ${story} sets test: 'off'`,
  ].filter((reason) => typeof reason === 'string');
}
