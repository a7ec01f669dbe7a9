import { closeSync, openSync, readSync } from 'node:fs';
import * as v from 'valibot';
import { RunSchema, type Run } from './stored-trace';

/** The run that wrote a trace or a file's log, and the file of its test if it has one, read from its first bytes. */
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
