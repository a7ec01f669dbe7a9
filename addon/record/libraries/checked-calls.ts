// Turns the calls of Testing Library's queries and of `expect` into checks. What a check means follows from the value
// that it was given, so it does not matter which of the many matchers for "nothing" a test prefers.
import type { EventOf } from '../../trace/events';
import { foundSeveral } from '../core/checks';
import type { Context } from '../core/context';
import { isPromise } from '../core/is-promise';
import { member } from '../core/member';
import { patchMethod, undoAll } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { isMockFunction, labelOf, type MockFunction } from './mock-functions';

type Step = EventOf<'step'>;
type Select = (selector: string) => unknown;

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || value instanceof NodeList || value instanceof HTMLCollection;

function elementIn(result: unknown): Element | undefined {
  const first = isList(result) ? result[0] : result;
  return first instanceof Element ? first : undefined;
}

function finds(query: () => unknown): boolean {
  try {
    return elementIn(query()) !== undefined;
  } catch (error) {
    return foundSeveral(error);
  }
}

interface QueryCall {
  method: string;
  args: unknown[];
  container?: unknown;
}

const nameOf = (run: Recording, { method, args }: QueryCall): string =>
  `${method.replace(/^(get|query|find)(All)?/, '')}(${args
    .filter((arg) => !(arg instanceof Element))
    .slice(0, method.endsWith('Role') ? 2 : 1)
    .map((arg) => run.preview(arg))
    .join(', ')})`;

/** Call this with what a query or a `findBy` gave. `again` repeats the query. */
export function noteQuery(run: Recording, step: Step, call: QueryCall, result: unknown, again?: () => unknown): void {
  const { checks } = run;
  const element = elementIn(result);
  const name = (): string => nameOf(run, call);
  if (checks.called) checks.called[call.method.startsWith('get') ? 'throwing' : 'query'] = true;
  if (again) checks.addQuery(run, { step, name, element, container: call.container, isThere: () => finds(again) });
  if (element) checks.add(run, step, { of: 'element', name: name() }, { element });
}

/** Notes the test's own calls of `querySelector`, which many tests use in place of a query. */
export const selectorProbe: Probe = {
  name: 'step',
  install: (recorder) =>
    undoAll(
      [Element.prototype, Document.prototype].flatMap((prototype) =>
        (['querySelector', 'querySelectorAll'] as const).map((method) =>
          patchMethod(prototype as unknown as Record<typeof method, Select>, method, (original) => {
            return function (selector) {
              const result = original.call(this, selector);
              const { owner, step } = recorder.contexts.get() ?? {};
              if (owner !== 'play' || step) return result;
              recorder.observe('step', (run) => {
                const name = (): string => `Selector(${run.preview(selector)})`;
                const isThere = (): boolean => finds(() => original.call(this, selector));
                run.checks.addQuery(run, { name, element: elementIn(result), container: this, isThere });
              });
              return result;
            };
          }),
        ),
      ),
    ),
};

/** Enough for a component inside a few providers. */
const MAX_SEARCHED = 200;

/** The name of the prop, or of its property, under which the test has passed this function to `render`. */
function propOf(rendered: unknown, spy: object): string | undefined {
  const queue = [rendered];
  for (const value of queue) {
    if (typeof value !== 'object' || !value || value instanceof Node) continue;
    for (const key of member(value, '$$typeof') ? ['props'] : Object.keys(value)) {
      if (member(value, key) === spy) return key;
      if (queue.length < MAX_SEARCHED) queue.push(member(value, key));
    }
  }
  return undefined;
}

const spyNumbers = { known: new WeakMap<object, number>(), last: 0 };

/** Each test may make a mock function of its own for one prop, so the prop tells best which are the same. */
function spyName({ checks, runner }: Recording, spy: MockFunction): string {
  const prop = propOf(checks.rendered, spy);
  if (!prop && !spyNumbers.known.has(spy)) spyNumbers.known.set(spy, ++spyNumbers.last);
  return prop ?? `${labelOf(spy, runner === 'jest' ? 'jest' : 'vi')} #${spyNumbers.known.get(spy)}`;
}

/** Whether `container.firstChild` is null. Any other null after a render may be the result of a function. */
const isEmptyRender = (action: Step | undefined): boolean =>
  action?.name === 'render' && document.body.lastElementChild?.firstChild === null;

const PRESENCE = /^(toBeInTheDocument|toBeTruthy|toBeDefined|toBeVisible|not\.toBeNull)$/;
const NO_CONTENT = /^(toBeEmptyDOMElement|not\.(toHaveTextContent|toContainElement|toContainHTML))$/;
const NEVER_CALLED = /^(not\.to.*Called(With)?|to.*CalledTimes)$/;

/** Call this when an assertion has passed. `matcher` includes any `not`. */
export function noteAssertion(run: Recording, step: Step, matcher: string, subject: unknown): void {
  const { checks } = run;
  const { query, called } = checks;
  checks.query = undefined;
  if (called) called.throwing = true;
  if (isMockFunction(subject)) {
    const { length } = subject.mock.calls;
    const absent = (NEVER_CALLED.test(matcher) && (length === 0 || matcher.endsWith('With'))) || undefined;
    const live = { spy: subject, isThere: absent && (() => subject.mock.calls.length > length) };
    return checks.add(run, step, { of: 'call', name: spyName(run, subject), absent }, live);
  }
  const isNothing = isList(subject) ? subject.length === 0 : !subject;
  const isResult = subject === null || (isNothing && isList(subject));
  // A value such as `false` or `0` is taken to come from a query only if that query was made just before.
  const isDerived = query !== undefined && !query.element && (isNothing || matcher.startsWith('toThrow'));
  const empty = isResult ? checks.emptyQueries.shift() : isDerived ? checks.emptyQueries.pop() : undefined;
  if (empty) {
    const { at, after, container, isThere } = empty;
    const outer = checks.open.findLast(({ element }) => element !== undefined && element === container);
    if (outer) outer.check.container = true;
    const fields = { at, after, name: empty.name(), query: empty.step === step ? undefined : empty.step?.id };
    return checks.add(run, step, { of: 'element', absent: true, ...fields }, { isThere });
  }
  const element = elementIn(subject);
  if (element) {
    if (!element.isConnected) return;
    const own = checks.open.findLast((look) => look.element === element)?.check;
    if (NO_CONTENT.test(matcher)) {
      if (own) own.container = true;
      const { textContent } = element;
      const isThere = (): boolean => element.textContent !== textContent;
      return checks.add(run, step, { of: 'element', absent: true }, { isThere });
    }
    const state = !(PRESENCE.test(matcher) || isList(subject) || matcher === 'toHaveTextContent') || undefined;
    const name = query?.element === element && !query.step ? query.name() : undefined;
    if (state || !query || !own) checks.add(run, step, { of: 'element', state, name }, { element });
    return;
  }
  // `container.firstChild` gives these, and so does a `querySelector` that we have not seen.
  const isOfPage = isList(subject)
    ? isNothing && !Array.isArray(subject)
    : subject === null && (matcher === 'not.toBeInTheDocument' || isEmptyRender(checks.action));
  const unset = (!isOfPage && (subject ?? undefined) === undefined) || undefined;
  const absent = isOfPage || (isNothing && isList(subject)) || (unset && checks.action?.name === 'renderHook');
  checks.add(run, step, { of: isOfPage ? 'element' : 'value', absent: absent || undefined, unset });
}

/** Wraps the callback of a wait, so that it runs in the wait's context and its checks are noted. */
export function watchTries(recorder: Recorder, own: Context, callback: () => unknown): () => unknown {
  const step = own.step!;
  return () => {
    const { checks } = recorder.run?.key === own.run ? recorder.run! : { checks: undefined };
    checks?.beginTry(step);
    const unmatched = recorder.unmatchedExpects?.() ?? 0;
    // A mutation observer also calls the callback, from the application's context.
    const result = recorder.contexts.within(own, callback);
    const { throwing, query } = checks?.called ?? { throwing: true };
    const isAnswer = typeof result === 'boolean' || result === null || (query && result && !isPromise(result));
    const noMatcher = !isPromise(result) && (recorder.unmatchedExpects?.() ?? 0) > unmatched;
    if (throwing || !step.name.endsWith('waitFor')) return result;
    if (isAnswer || noMatcher) step.onlyReturns = true;
    if (noMatcher) step.noMatcher = true;
    return result;
  };
}
