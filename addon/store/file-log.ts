// The log of one Jest or Vitest test file. It has a line of JSON for each thing that happened, so that it shows how far
// the file got even if its process was killed.
import { readFileSync, statSync } from 'node:fs';
import * as v from 'valibot';
import { decode } from '../trace/decode';
import { StorySchema, type Story } from '../trace/events';
import { RunSchema, VisitSchema } from './stored-trace';

const HeadSchema = v.object({
  run: RunSchema,
  visit: VisitSchema,
  version: v.literal(1),
  /** The file's path, equal to the `story.title` of its traces. */
  title: v.string(),
  /** The command selected tests by their names. */
  isFiltered: v.optional(v.boolean()),
});

/** `gated` means that the test failed only because of its findings. */
const StatusSchema = v.picklist(['running', 'passed', 'failed', 'gated', 'skipped']);

const LineSchema = v.union([
  /** The file has loaded. Its tests are listed in the order of their declaration. */
  v.object({ tests: v.array(StorySchema) }),
  /** `test` is an index into that list. The last line about a test wins. */
  v.object({ test: v.number(), status: StatusSchema, error: v.optional(v.string()) }),
  /** An error outside any test. */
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

/** The parsed contents of a log. */
export interface FileRun extends LogHead {
  /** The path of the log file. */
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
