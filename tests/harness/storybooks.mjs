import { join } from 'node:path';
import { ROOT } from '../../scripts/source.mjs';

/** The static Storybooks that browser tests visit: the variable that holds each one's URL, and how it is built. */
export const STORYBOOKS = {
  catalogue: { variable: 'CATALOGUE_URL', config: '.storybook' },
  fixtures: { variable: 'FIXTURES_URL', config: 'tests/storybook' },
  bare: { variable: 'BARE_URL', config: 'tests/storybook', env: { WITHOUT_ADDON: '1' } },
};

/** Where one of them is built. */
export const buildFolder = (name) => join(ROOT, 'tests/storybook/storybook-static', name);

export const STORYBOOK_CLI = join(ROOT, 'node_modules/storybook/bin/index.cjs');

/** Node's arguments to build one of them. */
export const buildArguments = (name) => [
  STORYBOOK_CLI,
  ...['build', '-c', STORYBOOKS[name].config, '-o', buildFolder(name), '--quiet', '--disable-telemetry'],
];

/** Node's arguments to start a dev server. */
export const devArguments = (port, config = 'tests/storybook') => [
  STORYBOOK_CLI,
  ...['dev', '-c', config, '-p', String(port), '--host', '127.0.0.1', '--exact-port'],
  ...['--ci', '--quiet', '--no-version-updates', '--disable-telemetry'],
];
