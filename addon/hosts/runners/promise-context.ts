// An update's cause is whatever settled the promise that its code was waiting for. `AsyncLocalStorage` gives the
// opposite, the context of whoever subscribed, and puts properties on promises that `toEqual` sees. V8's promise hooks
// report both sides, and leave no mark.
import { promiseHooks } from 'node:v8';
import { nextMicrotask, type AsyncContext, type PromiseWatch } from '../../record/core/async-context';
import type { Context } from '../../record/core/context';
import { isStoryCode } from '../../record/core/tasks';

/** The code that a test's function runs, through every `await`, whoever settles what that waits for. */
export interface Flow {
  /** All of it runs in this context from now on. */
  context?: Context;
}

interface Facts {
  /** Of the code that made it. */
  flow: Flow | undefined;
  /** Of the code that made it. For a promise of `then` or `await`, that is the subscriber. */
  context: Context | undefined;
  madeAt: number;
  /** What it is the continuation of, until that has run. */
  awaited: Facts | undefined;
  isContinuation: boolean;
  settledIn: Context | undefined;
  /** Zero while it is pending. */
  settledAt: number;
  pin: { choose(settledIn: Context | undefined): Context; job: number; at: number } | undefined;
  onSettled: (() => void)[] | undefined;
}

class Identity {
  constructor(target: object) {
    return target;
  }
}

/** A private field on someone else's object: nothing can see it, and it is far quicker than a `WeakMap`. */
class Stamp extends Identity {
  #facts: Facts;

  constructor(promise: object, facts: Facts) {
    super(promise);
    this.#facts = facts;
  }

  static of(promise: object): Facts | undefined {
    return #facts in promise ? promise.#facts : undefined;
  }
}

const { Promise: OwnPromise } = globalThis;
/** A field on one of Jest's own promises would keep the test file's whole sandbox in memory. */
const foreign = new WeakMap<object, Facts>();

const known = (promise: object): Facts | undefined =>
  Stamp.of(promise) ?? (promise instanceof OwnPromise ? undefined : foreign.get(promise));

/** Tools and mocks keep their own context, and lend it to nobody who waits for them. */
function resume(subscriber: Context | undefined, { settledIn, pin }: Facts): Context | undefined {
  if (subscriber && !isStoryCode(subscriber)) return subscriber;
  if (pin) return pin.choose(settledIn);
  return settledIn && isStoryCode(settledIn) ? settledIn : subscriber;
}

/** A mock keeps its context. So does work that says more of what the same test has left behind. */
const keptIn = (flow: Context, own: Context | undefined): Context =>
  own && (own.owner === 'mock' || own.leftover?.mount === flow.leftover?.mount) ? own : flow;

interface PromiseContext extends AsyncContext<Context> {
  readonly promises: PromiseWatch<Context>;
  /** The hooks are the whole process's, so they must not outlive the test file. Returns the function that ends them. */
  start(): () => void;
  inFlow<Result>(flow: Flow, work: () => Result): Result;
}

export function createPromiseContext(): PromiseContext {
  let current: Context | undefined;
  let flow: Flow | undefined;
  let depth = 0;
  let time = 0;
  let job = 0;
  /** The promise that takes over another's outcome, if that is what the running job does. */
  let adopter: Facts | undefined;

  function stamp(promise: object, context?: Context): Facts {
    const facts: Facts = {
      flow,
      context,
      madeAt: ++time,
      awaited: undefined,
      isContinuation: false,
      settledIn: undefined,
      settledAt: 0,
      pin: undefined,
      onSettled: undefined,
    };
    if (promise instanceof OwnPromise) new Stamp(promise, facts);
    else foreign.set(promise, facts);
    return facts;
  }

  const factsOf = (promise: object): Facts => known(promise) ?? stamp(promise);

  const promises: PromiseWatch<Context> = {
    pin: (promise, choose) => void (factsOf(promise).pin = { choose, job, at: ++time }),
    onSettled(promise, listener) {
      const facts = factsOf(promise);
      if (facts.settledAt) listener();
      else (facts.onSettled ??= []).push(listener);
    },
  };

  const hooks = {
    init(promise: object, parent: object | undefined): void {
      if (!parent) return void (current && stamp(promise, current));
      if (current) promises.onSubscribe?.(parent, current);
      const facts = stamp(promise, current);
      const awaited = factsOf(parent);
      facts.isContinuation = true;
      // A promise that settled long ago, as one in a cache has, is the cause of nothing.
      const isFresh = adopter !== undefined && Math.max(awaited.settledAt, awaited.pin?.at ?? 0) > adopter.madeAt;
      if (!awaited.settledAt || awaited.pin?.job === job || isFresh) facts.awaited = awaited;
    },
    settled(promise: object): void {
      const facts = factsOf(promise);
      facts.settledIn = current;
      facts.settledAt = ++time;
      facts.onSettled?.splice(0).forEach((listener) => listener());
    },
    before(promise: object): void {
      const facts = known(promise);
      job++;
      adopter = facts?.isContinuation ? undefined : facts;
      if (facts?.awaited) facts.context = resume(facts.context, facts.awaited);
      flow = facts?.flow;
      current = flow?.context ? keptIn(flow.context, facts?.context) : facts?.context;
      if (!facts) return;
      facts.awaited = undefined;
      facts.isContinuation = false;
    },
    after(): void {
      job++;
      current = adopter = flow = undefined;
    },
  };

  function within<Result>(value: Context, work: () => Result): Result {
    const previous = current;
    current = value;
    depth++;
    try {
      return work();
    } finally {
      depth--;
      current = previous;
    }
  }

  return {
    promises,
    start: () => promiseHooks.createHook(hooks) as () => void,
    inFlow(value, work) {
      const previous = flow;
      flow = value;
      try {
        return work();
      } finally {
        flow = previous;
      }
    },
    get: () => current,
    within,
    during: within,
    enter(value) {
      const previous = current;
      current = value;
      // Any job's end clears it, so that it cannot spill into the next task.
      nextMicrotask(() => {});
      return () => void (current = previous);
    },
    isDirect: () => depth > 0,
  };
}
