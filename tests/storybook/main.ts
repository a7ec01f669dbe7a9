import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { StorybookConfig } from '@storybook/react-vite';

const ROOT = join(__dirname, '../..');
const NOT_FIXTURES = ['bench', 'compat', 'harness', 'storybook'];

/** `FIXTURES=panel,addon/ui` narrows the stories to those folders. A bare name is a folder of tests/. */
const named = process.env.FIXTURES?.split(',').filter(Boolean) ?? [];
const all = readdirSync(join(ROOT, 'tests'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !NOT_FIXTURES.includes(entry.name))
  .map((entry) => entry.name);
const folders = (named.length > 0 ? named : [...all, 'addon/ui'])
  .map((name) => (/^(addon|tests)\//.test(name) ? name : `tests/${name}`))
  .filter((folder) => existsSync(join(ROOT, folder)));

const holding = (ending: string): string[] =>
  folders.filter((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).some((file) => String(file).endsWith(ending)),
  );

const config: StorybookConfig = {
  framework: '@storybook/react-vite',
  stories: ['.mdx', '.stories.tsx'].flatMap((ending) =>
    holding(ending).map((folder) => `../../${folder}/**/*${ending}`),
  ),
  addons: [
    // Docs double the time of a build, so a narrowed one has them only for an MDX file.
    ...(named.length === 0 || holding('.mdx').length > 0 ? ['@storybook/addon-docs'] : []),
    '@storybook/addon-toolbars',
    '@storybook/addon-actions',
    '@storybook/addon-interactions',
    ...(process.env.WITHOUT_ADDON ? [] : ['storybook-addon-act-timeline']),
  ],
  // A comparison is fair only on the same React, and the addon's preset asks for this.
  features: process.env.WITHOUT_ADDON ? { developmentModeForBuild: true } : {},
  staticDirs: [{ from: '../../node_modules/msw/lib/mockServiceWorker.js', to: '/mockServiceWorker.js' }],
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
  viteFinal: (vite) => ({
    ...vite,
    // Storybook takes the parent of this folder for the project, and source paths are relative to it.
    root: ROOT,
    // The entries are relative to the old root. A dependency that Vite finds late makes it reload the page.
    optimizeDeps: {
      ...vite.optimizeDeps,
      include: [...(vite.optimizeDeps?.include ?? []), '@storybook/addon-actions/preview'],
      entries: [vite.optimizeDeps?.entries ?? [], 'storybook/preview.*']
        .flat()
        .map((entry) => join(ROOT, 'tests', entry)),
    },
    esbuild: { ...vite.esbuild, jsx: 'automatic' },
    build: { ...vite.build, reportCompressedSize: false, chunkSizeWarningLimit: Infinity },
  }),
};

export default config;
