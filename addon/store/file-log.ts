// The log of one file of Jest or Vitest tests. It has a line of JSON for each thing that happened, so that it says how
// far the file got even when its process was killed.
import { readFileSync, statSync } from 'node:fs';
import * as v from 'valibot';
import { decode } from '../trace/decode';
import { StorySchema, type Story } from '../trace/events';
import { RunSchema, VisitSchema } from './stored-trace';

const HeadSchema = v.object({
  run: RunSchema,
  visit: VisitSchema,
  version: v.literal(1),
  /** The file, as the `story.title` of its traces has it. */
  title: v.string(),
  /** The command selected tests by their names. */
  isFiltered: v.optional(v.boolean()),
});

/** `gated` is a test that only its findings have failed. */
const StatusSchema = v.picklist(['running', 'passed', 'failed', 'gated', 'skipped']);

const LineSchema = v.union([
  /** The file has loaded. These are in the order of their declaration. */
  v.object({ tests: v.array(StorySchema) }),
  /** By its place among those. The last line about a test holds. */
  v.object({ test: v.number(), status: StatusSchema, error: v.optional(v.string()) }),
  /** Outside any test. */
  v.object({ error: v.string() }),
  v.object({ finished: v.literal(true) }),
]);

export type LogHead = v.InferOutput<typeof HeadSchema>;
export type LogLine = v.InferOutput<typeof LineSchema>;
export type TestStatus = v.InferOutput<typeof StatusSchema>;

export interface LoggedTest {
  story: Story;
  /** Absent for a test that the runner did not get to. */
  status?: TestStatus;
  error?: string;
}

/** What a log says. */
export interface FileRun extends LogHead {
  /** Of the log. */
  path: string;
  /** Absent when the file did not load. */
  tests?: LoggedTest[];
  errors: string[];
  isFinished: boolean;
}

/** The file is read into memory whole. At a few short lines for each test, no real log comes near this. */
const MAX_BYTES = 64 * 2 ** 20;

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    // A process can be killed in the middle of a line.
    return undefined;
  }
}

/** Throws an error whose message can follow the path and a colon. */
export function readFileLog(path: string): FileRun {
  if (statSync(path).size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
  const [head, ...lines] = decode(readFileSync(path)).split('\n').map(parsed);
  if (!v.is(HeadSchema, head)) throw new Error("it is not a test file's log in format 1");
  const file: FileRun = { ...head, path, errors: [], isFinished: false };
  for (const line of lines) {
    if (!v.is(LineSchema, line)) continue;
    if ('tests' in line) file.tests = line.tests.map((story) => ({ story }));
    else if ('test' in line) Object.assign(file.tests?.[line.test] ?? {}, { status: line.status, error: line.error });
    else if ('error' in line) file.errors.push(line.error);
    else file.isFinished = true;
  }
  return file;
}
