/** A call stack, captured now and formatted only if it is ever read. */
export interface Stack {
  stack?: string;
}

/** Where an event came from. */
export interface Site {
  called?: Stack;
  /** For an update or an effect: the stack of the hook call that declared it. */
  declared?: Stack;
  /** For an update of a class component: the stack of its constructor calls. */
  constructed?: Stack;
  /** For a request that a library sent after an internal wait: the stack of the call that began the wait. */
  begun?: Stack;
  /** For a timer that the play function set: the stacks of the `await`s that came right after it. */
  awaits?: Stack[];
  /** Such a timer does nothing but settle the awaited promise, with no value. Until it fires, we assume so. */
  onlySettles?: boolean;
}

/** Deep enough to get through a library to the project's own line. Each further frame costs time at every capture. */
export const STACK_DEPTH = 24;

/** A cache of formatted frames, by file and then by position. */
const formatted = new Map<string | null | undefined, Map<number, string>>();

function formatKnown(frame: NodeJS.CallSite): string {
  const file = frame.getFileName();
  if (!file) return formatFrame(frame);
  let lines = formatted.get(file);
  if (!lines) formatted.set(file, (lines = new Map()));
  const key = 2 * frame.getPosition() + Number(frame.isAsync());
  let line = lines.get(key);
  if (line === undefined) lines.set(key, (line = formatFrame(frame)));
  return line;
}

function formatFrame(frame: NodeJS.CallSite): string {
  const type = frame.isToplevel() || frame.isConstructor() ? null : frame.getTypeName();
  const name = frame.getFunctionName() ?? '<anonymous>';
  const call = `${frame.isAsync() ? 'async ' : frame.isConstructor() ? 'new ' : ''}${type ? `${type}.` : ''}${name}`;
  const file = frame.getFileName();
  return `\n    at ${call} (${file ? `${file}:${frame.getLineNumber()}:${frame.getColumnNumber()}` : '<anonymous>'})`;
}

/** The stacks that have been formatted, as a tree with a frame on each level. */
interface KnownStack {
  text: string;
  longer: Map<string, KnownStack>;
}

const emptyStack: KnownStack = { text: 'Error', longer: new Map() };

/** Equal stacks share one string, so a loop neither builds it again nor keeps thousands of copies. */
function formatStack(frames: NodeJS.CallSite[]): string {
  let known = emptyStack;
  for (const frame of frames) {
    const line = formatKnown(frame);
    let longer = known.longer.get(line);
    if (!longer) known.longer.set(line, (longer = { text: known.text + line, longer: new Map() }));
    known = longer;
  }
  return known.text;
}

/** Jest and Vitest pass each stack that is read through source maps, which is too slow for every event. */
class UnmappedStack implements Stack {
  private text?: string;

  constructor(private frames: NodeJS.CallSite[]) {}

  get stack(): string {
    this.text ??= formatStack(this.frames);
    this.frames = [];
    return this.text;
  }
}

/** Clears the cache of formatted frames. Call this when a file may have been edited and reloaded. */
export function forgetFrames(): void {
  formatted.clear();
  emptyStack.longer.clear();
}

/** Later versions of Jest map stacks from outside the test's global object, where we cannot detect it. */
const isInNode = (globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node !== undefined;

const asFrames = (_: Error, frames: NodeJS.CallSite[]): unknown => frames;

/** The stack of whoever called `entryPoint`. */
export function captureStack(entryPoint: ((...args: never[]) => unknown) | undefined, depth = STACK_DEPTH): Stack {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Error.stackTraceLimit = depth;
  const isMapped = isInNode || typeof prepareStackTrace === 'function';
  if (isMapped) Error.prepareStackTrace = asFrames;
  let holder: Stack = typeof Error.captureStackTrace === 'function' ? {} : new Error();
  Error.captureStackTrace?.(holder, entryPoint);
  if (isMapped) {
    const frames: unknown = holder.stack;
    if (Array.isArray(frames)) holder = new UnmappedStack(frames as NodeJS.CallSite[]);
    Error.prepareStackTrace = prepareStackTrace;
  }
  Error.stackTraceLimit = stackTraceLimit;
  return holder;
}
