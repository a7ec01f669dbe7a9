// Browsers have no async context, but their microtask queue is first in, first out. Two markers, queued before and
// after a piece of code, enclose every microtask that it queues. If each marker queues itself again when it runs, they
// also enclose whatever those microtasks queue. So a value follows `await` without any patch to `Promise`, the order
// of the application's own microtasks stays as it was, and nothing can spill into the next task.

/** Generations of microtasks that a value lives through without being read. After that it is unknown. */
export const HOPS = 64;
/** Past this many at once, a value covers its synchronous code only, and what follows has the enclosing one. */
export const MAX_FOLLOWED = 256;

interface Frame<Value> {
  value: Value;
  outer: Frame<Value> | undefined;
  /** Zero when it has no markers, or has outlived them. */
  hops: number;
}

/** What a platform that reports every promise can do besides. */
export interface PromiseWatch<Value> {
  /** Has `choose` give the value of the promise's continuations, from that of the code that settles it. */
  pin(promise: object, choose: (settledIn: Value | undefined) => Value): void;
  /** Calls back as the promise settles, or at once. It does not subscribe, so a rejection stays unhandled. */
  onSettled(promise: object, listener: () => void): void;
  /** Called right before code that has a value subscribes to a promise. */
  onSubscribe?: (promise: object, subscriber: Value) => void;
}

export interface AsyncContext<Value> {
  /** The value that the running code has. Reading it renews its life. */
  get(): Value | undefined;
  /** Gives it to `work` and to the promise chains that `work` starts or resolves, for `hops` unless it is read. */
  within<Result>(value: Value, work: () => Result, hops?: number): Result;
  /** Gives it to the synchronous part of `work` only, at no cost. */
  during<Result>(value: Value, work: () => Result): Result;
  /**
   * Gives it to the rest of the running task or microtask, to the microtasks queued so far, and to what follows from
   * those. The result ends that sooner, when it is called from one of those microtasks.
   */
  enter(value: Value): () => void;
  /** Whether the running code is the `work` of `within` or `during` itself, and not a promise that follows from it. */
  isDirect(): boolean;
  readonly promises?: PromiseWatch<Value>;
}

// With a `constructor` of its own, it is not seen by whoever watches the prototype's.
const resolved = Object.defineProperty(Promise.resolve(), 'constructor', { value: Promise });

/** Queues a microtask, even where `queueMicrotask` is faked. */
export const nextMicrotask = (work: () => void): void => void resolved.then(() => void work());

export function createAsyncContext<Value>(): AsyncContext<Value> {
  let depth = 0;
  let current: Frame<Value> | undefined;
  let followed = 0;

  function living(frame: Frame<Value> | undefined): Frame<Value> | undefined {
    while (frame?.hops === 0) frame = frame.outer;
    return frame;
  }

  // An `await` queues a marker as `then` would, but makes no promise.
  async function markStart(frame: Frame<Value>): Promise<void> {
    followed++;
    do {
      await resolved;
      frame.hops--;
      current = living(frame);
    } while (frame.hops > 0);
    followed--;
  }

  async function markEnd(frame: Frame<Value>): Promise<void> {
    do {
      await resolved;
      current = living(frame.outer);
    } while (frame.hops > 0);
  }

  function open(value: Value, hops = HOPS): Frame<Value> {
    const frame = { value, outer: living(current), hops };
    void markStart(frame);
    return frame;
  }

  function run<Result>(frame: Frame<Value>, work: () => Result): Result {
    const previous = current;
    current = frame;
    depth++;
    try {
      return work();
    } finally {
      depth--;
      current = previous;
      if (frame.hops > 0) void markEnd(frame);
    }
  }

  const during = <Result>(value: Value, work: () => Result): Result => run({ value, outer: current, hops: 0 }, work);

  return {
    get() {
      if (current?.hops) current.hops = HOPS;
      return current?.value;
    },
    within: (value, work, hops) => (followed < MAX_FOLLOWED ? run(open(value, hops), work) : during(value, work)),
    during,
    enter(value) {
      const frame = (current = open(value));
      return () => {
        current = living(frame.outer);
        void markEnd(frame);
      };
    },
    isDirect: () => depth > 0,
  };
}
