import { parseStack } from 'error-stack-parser-es/lite';
import { callersOf } from '../core/callers';
import { helperRanges, mayHaveHelpers } from '../core/compiled-async';
import { entryOf } from '../core/entry-of';

export interface Frame {
  url: string;
  line: number;
  column: number;
  /** The function's name. */
  name: string;
  /** The frame is the body of an async function that a compiler has turned into a generator. */
  isCompiled?: boolean;
  /** The frame either called such a function, or is the wrapper that the compiler generated for it. */
  mayWrap?: boolean;
}

/** We match V8 frames ourselves, because the parser drops the parentheses from a path like `app/(shop)/page.tsx`. */
const V8_FRAME = /^\s*at (?!.*\beval\b)(.+?) \((.+):(\d+):(\d+)\)$/;

/** Bounds memory in a long-lived page, where each hot reload brings frames with new URLs. */
const MAX_REMEMBERED = 10_000;
/** Caches frames by their text. The same few hundred frames make up all of a suite's stacks. */
const parsed = new Map<string, Frame | undefined>();

export function framesOf(stack: string): Frame[] {
  if (parsed.size > MAX_REMEMBERED) parsed.clear();
  const frames: Frame[] = [];
  for (const text of stack.split('\n')) {
    const frame = entryOf(parsed, text, () => parse(text)[0]);
    if (frame) frames.push(frame);
  }
  return frames;
}

function parse(stack: string): Frame[] {
  const [, name, url, line, column] = V8_FRAME.exec(stack) ?? [];
  if (url) return [{ url, line: Number(line), column: Number(column), name: name! }];
  return parseStack(stack, { allowEmpty: true }).flatMap(({ file, line, col, function: name = '' }) =>
    file && line && col
      ? [{ url: file.replace(/^async /, ''), line, column: col, name: file.startsWith('async ') ? 'async' : name }]
      : [],
  );
}

/** The frames of a stack, without the compiler's helpers for async functions. */
export function writtenFrames(stack: string): Frame[] {
  if (!mayHaveHelpers(stack)) return framesOf(stack);
  // Built-in functions have no source location, but we need them to match the pattern.
  const calls = callersOf({ stack });
  const frames = calls.map(({ text }): Frame | undefined => framesOf(text)[0]);
  for (const { start, end } of helperRanges(calls)) {
    frames.fill(undefined, start, end);
    const body = frames[start - 1];
    if (body) frames[start - 1] = { ...body, isCompiled: true };
    // Babel puts two wrappers around a function declaration.
    for (const at of [end, end + 1]) if (frames[at]) frames[at] = { ...frames[at], mayWrap: true };
  }
  return frames.filter((frame) => frame !== undefined);
}

/** The frames that made a call, down to where a library or one of the recorder's wrappers called that code. */
export function callerFrames(
  frames: Frame[],
  recorderUrl: string | undefined,
  callsApplication: (frame: Frame) => boolean,
): Frame[] {
  const start = frames.findIndex(({ url }) => url !== recorderUrl);
  // Our two frames around a dispatch on an event bus do not end the chain of callers.
  const isAtBus = (frame: Frame | undefined): boolean =>
    frame?.url === recorderUrl && frame?.name === 'dispatchOnObject';
  const rest = (start < 0 ? [] : frames.slice(start)).filter(
    (frame, at, all) => !isAtBus(frame) && !isAtBus(all[at - 1]),
  );
  const end = rest.findIndex((frame) => frame.url === recorderUrl || callsApplication(frame));
  return end < 0 ? rest : rest.slice(0, end);
}

/** Whether the frame is an async caller, which is not running but awaits the function that is. */
export const isAwaiting = ({ name }: Frame): boolean => /^async\b/.test(name);
