import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileStem, PRINTED } from './layout';
import type { Run } from './stored-trace';

/** True for the first of a run's workers to ask about this topic, and whenever that cannot be told. */
export function isFirstInRun(directory: string, run: Run, topic: string): boolean {
  try {
    mkdirSync(join(directory, PRINTED), { recursive: true });
  } catch {
    return true;
  }
  try {
    writeFileSync(join(directory, PRINTED, fileStem(`${run.id} ${topic}`)), '', { flag: 'wx' });
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EEXIST';
  }
}
