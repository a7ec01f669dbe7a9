// The build that this checkout's speed is compared with.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/source.mjs';

/** The commit of the latest release. */
export const RELEASED = '1d42050';
const NAME = 'storybook-addon-act-timeline';

function commitOf(revision) {
  try {
    const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`];
    return execFileSync('git', args, { cwd: ROOT, encoding: 'utf8' }).trim();
  } catch {
    throw new Error(`This repository has no commit "${revision}". A shallow clone needs git fetch --unshallow.`);
  }
}

export const releasedFolder = (revision) =>
  join(tmpdir(), `act-timeline-released-${commitOf(revision).slice(0, 12)}-${userInfo().uid}`);

/** Gives the released checkout today's stories and their configuration, so that both sides do the same work. */
export function copyWork(folder) {
  for (const name of ['storybook', 'stories', 'library', 'generated']) {
    const [from, to] = [ROOT, folder].map((root) => join(root, 'tests/bench', name));
    rmSync(to, { recursive: true, force: true });
    if (existsSync(from)) cpSync(from, to, { recursive: true });
  }
}

/** Unpacks that commit beside links to this checkout's packages, so that only the addon differs. */
export function unpackReleased(revision) {
  const folder = releasedFolder(revision);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  const archive = execFileSync('git', ['archive', commitOf(revision)], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => !name.startsWith('.')))
    symlinkSync(
      name === NAME ? folder : join(ROOT, 'node_modules', name),
      join(folder, 'node_modules', name),
      'junction',
    );
  copyWork(folder);
}
