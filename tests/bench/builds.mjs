import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/source.mjs';
import { stage } from '../../scripts/test/stages.mjs';
import { STORYBOOK_CLI } from '../harness/storybooks.mjs';
import { releasedFolder, unpackReleased } from './released.mjs';

const PEER_VERSION = '1.2.0';
const PEER_FOLDER = join(tmpdir(), `act-timeline-react-scan-${PEER_VERSION}-${userInfo().uid}`);

export const CONFIG = 'tests/bench/storybook';
const PEER_SCRIPT = join(PEER_FOLDER, 'package/dist/auto.global.js');
export const folderOf = (side) => join(ROOT, 'tests/bench/storybook-static', side);

/** Its browser bundle needs none of its dependencies, so it is only unpacked, and none of its scripts runs. */
function installPeer() {
  if (existsSync(PEER_SCRIPT)) return;
  mkdirSync(PEER_FOLDER, { recursive: true });
  writeFileSync(join(PEER_FOLDER, 'package.json'), '{}');
  const options = { cwd: PEER_FOLDER, shell: process.platform === 'win32' };
  execFileSync('npm', ['pack', `react-scan@${PEER_VERSION}`, '--ignore-scripts', '--loglevel=error'], options);
  execFileSync('tar', ['-xzf', `react-scan-${PEER_VERSION}.tgz`], options);
}

/** Builds the addon and its released version, and the same Storybook with each of them and with neither. */
export async function build(released) {
  installPeer();
  unpackReleased(released);
  const inReleased = { cwd: releasedFolder(released), env: { WITHOUT_ADDON: '' } };
  const storybook = (side) => [STORYBOOK_CLI, 'build', '-c', CONFIG, '-o', folderOf(side), '--quiet'];
  const built =
    (await stage('build the addon', ['scripts/build.mjs', '--no-types'])) &&
    (await stage('build with the addon', storybook('addon'), { env: { WITHOUT_ADDON: '' } })) &&
    (await stage('build the released addon', ['scripts/build.mjs', '--no-types'], inReleased)) &&
    (await stage('build with the released addon', storybook('released'), inReleased)) &&
    (await stage('build without it', storybook('bare'), { env: { WITHOUT_ADDON: '1' } }));
  if (!built) throw new Error('The build failed.');
}

/** Copies the Storybook without the addon to `folder`, with react-scan in its head as its manual asks. */
export function withPeer(folder) {
  cpSync(folderOf('bare'), folder, { recursive: true });
  cpSync(PEER_SCRIPT, join(folder, 'react-scan.js'));
  const page = join(folder, 'iframe.html');
  writeFileSync(page, readFileSync(page, 'utf8').replace('<script', '<script src="react-scan.js"></script><script'));
  return folder;
}

export function checkBuilt(released) {
  const pages = ['addon', 'released', 'bare'].map((side) => join(folderOf(side), 'iframe.html'));
  const needed = [PEER_SCRIPT, join(releasedFolder(released), 'dist'), ...pages];
  const missing = needed.find((file) => !existsSync(file));
  if (missing) throw new Error(`${missing} is missing. Run once without --no-build.`);
}
