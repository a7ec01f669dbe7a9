import React from 'react';
import type { Stack } from '../record/core/site';
import { ACT_FLAG } from '../record/core/act-flag';
import { asToolkitAct, markMisuse, openAct } from '../record/core/acts';
import { currentContext, resumeIn } from '../record/core/causes';

type ReactAct = (callback: () => unknown) => { then(resolve: () => void, reject: (error: unknown) => void): void };

function reactAct(): ReactAct {
  const { act, unstable_act } = { ...React } as { act?: ReactAct; unstable_act?: ReactAct };
  // Production React has no `act`, and we detect it by its unfrozen elements. Like Storybook, we then just call back.
  const real = Object.isFrozen(React.createElement('i')) ? (act ?? unstable_act) : undefined;
  return (
    real ??
    ((callback) => {
      const result = Promise.resolve(callback());
      return { then: (resolve, reject) => void result.then(resolve, reject) };
    })
  );
}

let raised = 0;
let flagBefore: unknown;

/** Sets the act flag, and returns a function that restores it. With overlapping scopes, the last to end restores it. */
function raiseFlag(): () => void {
  const outer = Reflect.get(globalThis, ACT_FLAG);
  if (raised++ === 0) flagBefore = outer;
  Reflect.set(globalThis, ACT_FLAG, true);
  return () => Reflect.set(globalThis, ACT_FLAG, --raised === 0 ? flagBefore : true);
}

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | null)?.then === 'function';

/** One promise for each open async scope, outermost first. Each resolves when React has left its scope. */
const open: Promise<void>[] = [];

export interface ActScope<Result> {
  /** Set for an async callback. Its scope ends whether or not the caller awaits it. */
  running?: Promise<Result>;
  /** Call this when the caller awaits the scope. */
  awaited(): Promise<Result>;
}

/**
 * Runs `callback` in React's `act`. React's count of open scopes breaks for the rest of the page if a callback throws,
 * if an async scope is never awaited, or if two scopes end out of order. We therefore hide all three cases from React.
 */
export function openScope<Result>(callback: () => Result, called?: Stack): ActScope<Awaited<Result>> {
  const recorder = globalThis.__ACT_TIMELINE_RECORDER__;
  const run = recorder?.run;
  const caller = recorder && currentContext(recorder);
  const recorded = run && openAct(recorder, run, 'toolkit', called);
  const mark = (misuse: 'not-awaited' | 'overlap' | 'suspended', present: boolean): void =>
    recorded && markMisuse(run, recorded.event(), misuse, present);
  const claim = <Value>(work: () => Value): Value => (recorder ? asToolkitAct(recorder, work) : work());
  const resume = <Value>(promise: Promise<Value>): Promise<Value> =>
    caller ? resumeIn(recorder!, { ...caller, fiber: undefined }, promise) : promise;

  let markLeft!: () => void;
  const left = new Promise<void>((resolve) => (markLeft = resolve));
  let lowerFlag = raiseFlag();
  open.push(left);
  function close(): void {
    if (open.includes(left)) open.splice(open.indexOf(left), 1);
    lowerFlag();
    recorded?.close();
    markLeft();
  }

  let result!: Result;
  let thrown: { error: unknown } | undefined;
  let leave: (() => void) | undefined;
  let thenable: ReturnType<ReactAct>;
  try {
    thenable = claim(() =>
      reactAct()(() => {
        try {
          result = callback();
        } catch (error) {
          thrown = { error };
        }
        return isThenable(result) ? new Promise<void>((resolve) => (leave = resolve)) : undefined;
      }),
    );
  } catch (error) {
    thrown ??= { error };
  }

  const flush = (): Promise<void> =>
    new Promise<void>((resolve, reject) => claim(() => thenable.then(resolve, reject)))
      .catch((error: unknown) => {
        // A render that throws can leave the queue open. An empty scope closes it.
        claim(() => reactAct()(() => {}));
        throw error;
      })
      .finally(close);

  if (thrown || !leave) {
    close();
    if (thrown) throw thrown.error;
    let flushed: Promise<Awaited<Result>> | undefined;
    const reopen = (): Promise<Awaited<Result>> => {
      lowerFlag = raiseFlag();
      recorded?.reopen();
      mark('suspended', false);
      return resume(flush().then(() => result as Awaited<Result>));
    };
    return { awaited: () => (flushed ??= reopen()) };
  }

  const flushed = flush();
  const inner = (): Promise<void>[] => (open.includes(left) ? open.slice(open.indexOf(left) + 1) : []);
  const leaveInOrder = (): Promise<unknown> => Promise.all(inner()).then(() => leave!());
  if (recorded) run.change(recorded.event(), { async: true });
  mark('not-awaited', true);
  run?.cleanUps.push(async () => {
    if (open.includes(left)) await leaveInOrder().then(() => left);
    // A wait that began inside the scope and ended after it has restored the flag to true, so we reset it.
    if (open.length === 0 && Reflect.get(globalThis, ACT_FLAG) === true)
      Reflect.set(globalThis, ACT_FLAG, run.flagAtStart);
  });
  const running = resume(
    Promise.resolve(result).finally(() => {
      const overlaps = inner().length > 0;
      if (overlaps) mark('overlap', true);
      void leaveInOrder();
      // The later scope may be waiting for this scope's result, so waiting for the flush could deadlock.
      return overlaps ? undefined : flushed;
    }),
  );
  return {
    running,
    awaited() {
      mark('not-awaited', false);
      return running;
    },
  };
}
