import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Format } from './prettier';

const hasConfig = (folder: string): boolean =>
  ['biome.json', 'biome.jsonc'].some((name) => existsSync(join(folder, name))) ||
  (dirname(folder) !== folder && hasConfig(dirname(folder)));

/** Runs the project's own Biome after `first`, if it has configured one. It formats only a file that was formatted before. */
export function withBiome(project: string, first: Format): Format {
  if (!hasConfig(project)) return first;
  let script: string;
  try {
    script = createRequire(join(project, 'package.json')).resolve('@biomejs/biome/bin/biome');
  } catch {
    return first;
  }
  function format(path: string, input: string): string | undefined {
    const words = [script, 'format', `--stdin-file-path=${path}`];
    const { status, stdout } = spawnSync(process.execPath, words, {
      ...{ cwd: project, input, encoding: 'utf8' },
      maxBuffer: Infinity,
    });
    return status === 0 && stdout ? stdout : undefined;
  }
  return async (path, before, edited) => {
    const after = await first(path, before, edited);
    return (format(path, before) === before && format(path, after)) || after;
  };
}
