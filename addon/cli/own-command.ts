import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { quoted } from './user-command/environment';

/**
 * How the user starts this program. Where the addon is not installed, `npx act-timeline` would download a package of
 * that name, which is not ours.
 */
export function ownCommand(): string {
  for (let folder = process.cwd(), last = ''; folder !== last; [last, folder] = [folder, dirname(folder)])
    if (existsSync(join(folder, 'node_modules/.bin/act-timeline'))) return 'npx act-timeline';
  return `node ${quoted(process.argv[1]!)}`;
}
