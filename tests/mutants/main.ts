import type { StorybookConfig } from '@storybook/react-vite';
import catalogue from '../../.storybook/main';
import { MUTANTS } from './mutants.mjs';
import { withMutants } from './plugin.mjs';

const config: StorybookConfig = {
  ...catalogue,
  stories: ['../../stories/components/*.stories.tsx'],
  staticDirs: [{ from: '../../node_modules/msw/lib/mockServiceWorker.js', to: '/mockServiceWorker.js' }],
  viteFinal: (vite) => ({ ...vite, plugins: [withMutants(MUTANTS), ...(vite.plugins ?? [])] }),
};

export default config;
