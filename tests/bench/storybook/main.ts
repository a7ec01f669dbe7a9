import { join } from 'node:path';
import type { StorybookConfig } from '@storybook/react-vite';

const bare = Boolean(process.env.WITHOUT_ADDON);

const config: StorybookConfig = {
  framework: '@storybook/react-vite',
  stories: [`../${process.env.BENCH_LIBRARY ? 'generated' : 'stories'}/*.stories.tsx`],
  addons: ['@storybook/addon-interactions', ...(bare ? [] : ['storybook-addon-act-timeline'])],
  staticDirs: [{ from: '../../../node_modules/msw/lib/mockServiceWorker.js', to: '/mockServiceWorker.js' }],
  core: { disableTelemetry: true },
  viteFinal: (vite) => ({
    ...vite,
    root: join(__dirname, '../../..'),
    // Two dev servers run side by side, and a dependency that Vite finds late makes it reload the page.
    cacheDir: `${vite.cacheDir}-${bare ? 'bare' : 'addon'}`,
    optimizeDeps: { ...vite.optimizeDeps, entries: ['tests/bench/{generated,storybook}/{preview.ts,*.stories.tsx}'] },
    esbuild: { ...vite.esbuild, jsx: 'automatic' },
    // What the addon's preset asks for, so that both sides run the same code.
    define: { ...vite.define, 'process.env.NODE_ENV': '"development"' },
    build: { ...vite.build, minify: false, reportCompressedSize: false, chunkSizeWarningLimit: Infinity },
  }),
};

export default config;
