// A change to a test, as data. A finding prints its first change as text, and `fix` applies that change to the source.
import type { Source } from '../../trace/events';
import type { Trace } from '../../trace/trace';
import { at, type Advice } from './advice';
import { wordsOf } from './idiom';
import type { Import } from './imports';
import { quote, writeWait, type Wait } from './wait';

/** A call in a test. */
interface CallSite {
  source: Source | undefined;
  /** The function's name, if known. It distinguishes the call from other calls on the same line. */
  call?: string;
  /** The call with its arguments, as the timeline shows it. */
  label?: string;
  /** For a change that waits for an action: the line of that action, at the same depth in the test's helpers. */
  action?: Source;
  /**
   * The call is in a helper, and another change does the same from the test itself. It is `needed` if the update may
   * come before an async helper has returned.
   */
  inHelper?: 'optional' | 'needed';
  /** Each of the test's checks sees the same screen as without the change. */
  keepsChecks?: boolean;
}

export type Change = CallSite &
  (
    | {
        type: 'add-wait';
        wait: Wait;
        /** `end` means the end of the function that contains the call. */
        where: 'before' | 'after' | 'end';
        /** The call returns no promise, so an `await` before it only lets the update run, and must be removed. */
        isSync?: boolean;
      }
    /** It has `helper` if a helper ends with the sleep. */
    | { type: 'replace-sleep'; wait: Wait; helper?: { calledFrom?: Source } }
    /** It is `aroundRender` if the call is, or leads to, Testing Library's `render`, which has an `act` of its own. */
    | { type: 'wrap-in-act'; isAsync: boolean; aroundRender?: boolean }
    | { type: 'wrap-sleep-in-act' }
    /** Puts the first `await` between two steps inside `act`. Each step is given by its `callChain`. */
    | { type: 'wrap-await-in-act'; after: Source[]; before: Source[] }
    /** Removes the `catch` from a wait. With no `timeout`, the test then expects the wait to fail. */
    | { type: 'remove-catch'; timeout?: number }
    | { type: 'raise-timeout'; timeout: number }
    /** Turns a `getBy` query into `findBy`, or wraps an assertion in `waitFor`. Also removes the `sleep` before it. */
    | { type: 'use-find-by' | 'wrap-in-wait-for'; sleep?: Source }
    /** Replaces the runner's own `waitFor` with Testing Library's. */
    | { type: 'use-testing-library-wait' }
    | { type: 'add-await'; isInExpect?: boolean }
    /**
     * `awaited` lists the lines inside the `act` whose calls return a promise. If there are none, only an empty `act`
     * is removed.
     */
    | { type: 'remove-act'; awaited: number[] | 'all' }
    | { type: 'one-act-at-a-time' }
    /** Replaces React's own `act` with an `act` that sets the act flag. */
    | { type: 'use-flagged-act' }
    /** Makes the callback of a `waitFor` assert what it returns. */
    | { type: 'make-wait-throw'; noMatcher?: boolean }
    /** Makes the test wait for the timer, the `then` or the function that holds an assertion. */
    | { type: 'await-assertion'; delay: number }
    /** Gives `useFakeTimers` the option that advances the clock in step with real time. */
    | { type: 'auto-advance-clock' }
    /** Adds the `afterEach` hook that undoes this call. */
    | { type: 'add-cleanup'; of: 'clock' | 'tree' | 'handler' | 'mock' }
  );

/** For each line that a finding is about, the changes that may fix it, with the most readable change first. */
export type Changes = Change[][];

/** A wait as it is usually written under this host, with the imports that it needs. */
function describeWait(trace: Trace, wait: Wait): Required<Pick<Advice, 'text' | 'imports'>> {
  const { canvas } = wordsOf(trace);
  const imports: Import[] = [];
  const add = (name: Import): string => (imports.push(name), name);
  const query = (name: string): string => `${canvas === 'screen' ? add(canvas) : canvas}.${name}`;
  return { text: writeWait(wait, { quote, use: add, query }), imports };
}

/** Describes a change as advice text. */
export function describeChange(trace: Trace, change: Change): Advice {
  const { play, act, api, autoAdvance } = wordsOf(trace);
  const { source, call = 'the call', label } = change;
  const here = (text: string, ...imports: Import[]): Advice => ({ text, imports, location: at(source) });
  const andNoSleep = 'sleep' in change && change.sleep ? ', and remove the sleep before it' : '';
  switch (change.type) {
    case 'add-wait': {
      const { text, imports } = describeWait(trace, change.wait);
      const location = { where: change.where === 'before' ? 'before' : 'after', source } as const;
      return { text: change.where === 'end' ? `${text} before ${play} ends` : text, imports, location };
    }
    case 'replace-sleep': {
      const { text, imports } = describeWait(trace, change.wait);
      if (!change.helper) return here(`${text} in place of the sleep`, ...imports);
      // Other tests that call the helper show other things.
      const { calledFrom } = change.helper;
      const advice = `remove the sleep from the helper, and let each caller wait for its own result, this test with ${text}`;
      return { text: advice, imports, location: calledFrom ? { where: 'after', source: calledFrom } : at(source) };
    }
    case 'wrap-in-act':
      if (label) return here(change.isAsync ? `await act(async () => ${label})` : `act(() => ${label})`, 'act');
      return change.isAsync
        ? here('put the call inside await act(async () => …), and await it there if it returns a promise', 'act')
        : here('put the call inside act(() => …)', 'act');
    case 'wrap-sleep-in-act':
      return here('put the sleep inside await act(async () => …)', 'act');
    case 'wrap-await-in-act':
      return {
        text: 'put the next call that the test awaits inside await act(async () => …)',
        imports: ['act'],
        location: { where: 'after', source },
      };
    case 'remove-catch':
      if (change.timeout) return here(`remove the catch, and pass { timeout: ${change.timeout} }`);
      // Inside its own page, Storybook 8.6 cannot run `rejects.toThrow`.
      return here(`remove the catch; if nothing should come, await expect(${call}(…)).rejects.toBeDefined()`, 'expect');
    case 'raise-timeout':
      return here(`wait for each stage that leads up to it, or pass { timeout: ${change.timeout} }`);
    case 'use-find-by':
      return here(`await ${(label ?? `${call}(…)`).replace(/\bget/, 'find')} in place of ${call}${andNoSleep}`);
    case 'wrap-in-wait-for':
      return here(`put the assertion inside await waitFor(() => …)${andNoSleep}`, 'waitFor');
    case 'use-testing-library-wait':
      return here(`use Testing Library's waitFor in place of ${call}`, 'waitFor');
    case 'add-await':
      if (change.isInExpect) return here(`expect(await ${call}(…))`);
      return here(`await ${change.call ? `${call}(…)` : call}, and await any function of yours that calls it`);
    case 'remove-act':
      return here(
        change.awaited.length > 0 ? 'remove the act, and await the calls that were inside it' : 'remove the act',
      );
    case 'one-act-at-a-time':
      return here('await each act before the next begins, or do both things in one');
    case 'make-wait-throw':
      if (change.noMatcher) return here('give the expect in the callback a matcher, such as .toBeInTheDocument()');
      return here('assert inside the callback, as in await waitFor(() => expect(…).toBeTruthy())');
    case 'await-assertion':
      if (call === 'setTimeout') return here('await waitFor(() => expect(…)) in place of the timer', 'waitFor');
      return here(/^(then|catch)$/.test(call) ? 'await the promise' : 'await the function that holds this assertion');
    case 'auto-advance-clock':
      return here(`${api}.useFakeTimers({ ${autoAdvance}: true })`);
    case 'add-cleanup':
      return here('undo this call in an afterEach hook');
    case 'use-flagged-act':
      return here(`call ${act} in its place, which sets that flag`, 'act');
  }
}
