import { closeSync, openSync, readSync } from 'node:fs';
import * as v from 'valibot';
import { RunSchema, type Run } from './stored-trace';

/** Reads the run, and the test file if there is one, from the first bytes of a trace or a log. */
export function headOf(path: string): { run?: Run; file?: string } {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const head = Buffer.alloc(2_000);
    const text = head.toString('utf8', 0, readSync(descriptor, head));
    const [, run, file] = /^\{"run":(.*?),"visit":\{(?:"file":("(?:[^"\\]|\\.)*"))?/.exec(text) ?? [];
    return { run: v.parse(RunSchema, JSON.parse(run ?? '')), file: file && (JSON.parse(file) as string) };
  } catch {
    return {};
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
