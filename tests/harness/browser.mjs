import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { importSource, ROOT } from '../../scripts/source.mjs';

const PACKAGE = join(ROOT, 'node_modules/@sparticuz/chromium');

// The package's own launch flags are for AWS Lambda: one process and no web security. Playwright's defaults are kept.
const launcher = (needsLibraries) => `#!/bin/sh
here=$(dirname "$0")
${needsLibraries ? 'export LD_LIBRARY_PATH="$here/al2023/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"' : ''}
export FONTCONFIG_FILE="$here/fonts.conf"
exec "$here/chromium" "$@"
`;

/** The machine's fonts where it has any, and the package's Open Sans so that text always has a size. */
const fontConfig = (folder) => `<?xml version="1.0"?>
<fontconfig>
  <include ignore_missing="yes">/etc/fonts/fonts.conf</include>
  <dir>/usr/share/fonts</dir>
  <dir>${folder}/fonts</dir>
  <cachedir>${folder}/font-cache</cachedir>
</fontconfig>
`;

function unpack(folder) {
  const draft = mkdtempSync(`${folder}-`);
  const read = (name) => brotliDecompressSync(readFileSync(join(PACKAGE, 'bin', name)));
  writeFileSync(join(draft, 'chromium'), read('chromium.br'), { mode: 0o755 });
  for (const [name, into] of Object.entries({ swiftshader: '.', al2023: 'al2023', fonts: 'fonts' })) {
    mkdirSync(join(draft, into), { recursive: true });
    execFileSync('tar', ['-xf', '-', '--no-same-owner', '-C', join(draft, into)], { input: read(`${name}.tar.br`) });
  }
  const needsLibraries = spawnSync(join(draft, 'chromium'), ['--version']).status !== 0;
  writeFileSync(join(draft, 'fonts.conf'), fontConfig(folder));
  writeFileSync(join(draft, 'launch'), launcher(needsLibraries), { mode: 0o755 });
  try {
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true });
    // Unless another test run has unpacked it meanwhile.
    if (!existsSync(join(folder, 'launch'))) throw error;
  }
}

function packagedBrowser() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No browser found. Install Chrome, run `npx playwright install chromium`, or set CHROME_PATH.');
  }
  const { version } = JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8'));
  const folder = join(tmpdir(), `act-timeline-chromium-${version}-${userInfo().uid}`);
  if (!existsSync(join(folder, 'launch'))) unpack(folder);
  return join(folder, 'launch');
}

/**
 * The browser for the project's own tests: the machine's, else the one in @sparticuz/chromium, which needs no root.
 * Sets `CHROME_PATH`, so that child processes use the same.
 */
export async function browserPath() {
  const { findBrowser } = await importSource('addon/cli/find-browser.ts');
  return (process.env.CHROME_PATH = findBrowser() ?? packagedBrowser());
}
