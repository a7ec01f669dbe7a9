import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileStem, PRINTED } from './layout';
import type { Run } from './stored-trace';

/** True for the first worker in a run that asks about this topic. Also true if that cannot be determined. */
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
