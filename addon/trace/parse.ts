import * as v from 'valibot';
import { decode } from './decode';
import { TraceSchema, type Trace } from './trace';

const MEGABYTE = 1024 * 1024;

/** The largest trace file that is read. */
export const MAX_TRACE_BYTES = 128 * MEGABYTE;

/** Why a file could not be read as a trace. The message goes after the file's name and a colon. */
export class TraceFileError extends Error {
  override readonly name = 'TraceFileError';

  constructor(
    readonly problem: 'damaged' | 'foreign' | 'newer' | 'oversized',
    message: string,
  ) {
    super(message);
  }
}

/** Refuses a file by its size, so that it need not be read first. */
export function checkTraceSize(bytes: number): void {
  if (bytes <= MAX_TRACE_BYTES) return;
  const sizes = `${Math.ceil(bytes / MEGABYTE)} MB, and the limit is ${MAX_TRACE_BYTES / MEGABYTE} MB`;
  throw new TraceFileError('oversized', `too large for a trace: it has ${sizes}`);
}

const damaged = (why: string) => new TraceFileError('damaged', `damaged: ${why}`);
const foreign = (why: string) => new TraceFileError('foreign', `not an Act Timeline trace: ${why}`);

function readJson(bytes: Uint8Array): unknown {
  let text: string;
  try {
    text = decode(bytes).trim();
  } catch (error) {
    throw (bytes[0] === '{'.charCodeAt(0) ? damaged : foreign)((error as Error).message);
  }
  if (text === '') throw damaged('the file is empty');
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message quotes the file, which may hold anything.
    throw text.startsWith('{') ? damaged('its JSON is broken or cut short') : foreign('it is not JSON');
  }
}

/** Reads a trace file, or throws a `TraceFileError`. Fields that this version does not know stay on the trace. */
export function parseTrace(bytes: Uint8Array): Trace {
  checkTraceSize(bytes.byteLength);
  const data = readJson(bytes);
  const { version, story, events } = (data ?? {}) as Record<string, unknown>;
  if (story === undefined && events === undefined) throw foreign('it has no story and no events');
  if (typeof version !== 'number') throw foreign('it has no version number');
  if (version > 1) {
    const advice = 'Update storybook-addon-act-timeline to read it';
    throw new TraceFileError('newer', `written by a newer version: its format is ${version}, not 1. ${advice}`);
  }

  const [issue] = v.safeParse(TraceSchema, data, { abortEarly: true }).issues ?? [];
  if (issue) {
    const fault = issue.input === undefined ? 'is missing' : `should be ${issue.expected ?? `an ${issue.type}`}`;
    throw damaged(`\`${v.getDotPath(issue)}\` ${fault}`);
  }
  // The schema's output would drop unknown fields.
  const trace = data as Trace;
  const stray = trace.events.findIndex((event, index) => index > 0 && event.id <= trace.events[index - 1]!.id);
  if (stray >= 0) throw damaged(`\`events.${stray}.id\` is out of order`);
  return trace;
}
