import { existsSync, readFileSync } from 'node:fs';
import type { Trace } from '../../addon/trace/trace';

/** The trace that `test-storybook` has just written for a story of the catalogue. */
export function stored(id: string): Trace {
  const file = new URL(`../../act-timeline/traces/${id}.json`, import.meta.url);
  if (!existsSync(file)) throw new Error(`${id} has no trace file. Run test-storybook on the catalogue first.`);
  return JSON.parse(readFileSync(file, 'utf8'));
}
