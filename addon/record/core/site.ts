/** A call stack, captured now and formatted only if it is ever read. */
export interface Stack {
  stack?: string;
}

/** Where an event came from. */
export interface Site {
  called?: Stack;
  /** For an update: the call of the hook that holds the state. */
  declared?: Stack;
  /** For a request that a library sent after a wait of its own: the call that began that wait. */
  begun?: Stack;
  /** For a timer of play's: the `await`s that followed it at once. */
  awaits?: Stack[];
}

export const STACK_DEPTH = 24;

/** The call was made in the executor of a `new Promise`, at most one function down. */
export const isInExecutor = ({ stack = '' }: Stack): boolean => /^(?:.*\n){1,3}\s*at new Promise\b/.test(stack);

/** The stack of whoever called `below`. */
export function captureStack(below: (...args: never[]) => unknown, depth = STACK_DEPTH): Stack {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = depth;
  const holder: Stack = typeof Error.captureStackTrace === 'function' ? {} : new Error();
  Error.captureStackTrace?.(holder, below);
  Error.stackTraceLimit = limit;
  return holder;
}
