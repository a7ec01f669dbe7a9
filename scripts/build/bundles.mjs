import { inlineScript } from './inline-script.mjs';
import { classicJsx, storybookModules, unspiedModules } from './plugins.mjs';

const inPreview = {
  format: 'esm',
  splitting: true,
  external: ['react', 'react-dom', 'storybook', '@storybook/*'],
};

const inManager = (prefix) => ({
  from: 'addon/manager.tsx',
  format: 'esm',
  external: ['react', 'react-dom', 'storybook'],
  plugins: [storybookModules(prefix), classicJsx],
});

const inNode = { platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

const commonJs = {
  ...inNode,
  format: 'cjs',
  define: { 'import.meta.url': '__moduleUrl' },
  banner: { js: `'use strict';\nconst __moduleUrl = require('node:url').pathToFileURL(__filename).href;` },
};

/** Each file of dist/: its source, its name, a last pass over its text, and esbuild's options. */
export const BUNDLES = [
  {
    from: 'addon/recorder.ts',
    to: 'recorder.js',
    format: 'iife',
    minifyWhitespace: true,
    supported: { 'template-literal': false, 'class-field': true },
    finish: inlineScript,
  },
  { from: 'addon/index.ts', to: 'index.js', ...inPreview },
  { from: 'addon/preview.ts', to: 'preview.js', ...inPreview },
  { from: 'addon/test.ts', to: 'test.js', ...inPreview },
  { from: 'addon/blocks.tsx', to: 'blocks.js', ...inPreview },
  {
    from: 'addon/hosts/storybook/vitest/setup.ts',
    to: 'vitest-setup.js',
    format: 'esm',
    target: 'es2022',
    external: ['vitest', 'storybook-addon-act-timeline'],
  },
  { from: 'addon/test.ts', to: 'test.cjs', format: 'cjs', external: ['react'] },
  { from: 'addon/jest.ts', to: 'jest.cjs', ...commonJs },
  { from: 'addon/vitest.ts', to: 'vitest.js', format: 'esm', target: 'es2022', external: ['vitest'] },
  { from: 'addon/vitest-added.ts', to: 'vitest-added.mjs', format: 'esm', target: 'es2022', platform: 'node' },
  { from: 'addon/results.ts', to: 'results.cjs', ...commonJs, plugins: [unspiedModules] },
  {
    from: 'addon/jsdom.ts',
    to: 'jsdom.cjs',
    ...commonJs,
    plugins: [unspiedModules],
    inject: ['addon/hosts/runners/page-globals.ts'],
  },
  { to: 'manager-8.js', ...inManager('storybook/internal/') },
  { to: 'manager.js', ...inManager('storybook/') },
  { from: 'addon/preset.ts', to: 'preset.cjs', ...commonJs, external: ['storybook'] },
  { from: 'addon/hosts/preload/index.ts', to: 'preload.cjs', ...commonJs },
  { from: 'test-runner/index.ts', to: 'test-runner.cjs', ...commonJs },
  {
    from: 'addon/cli/main.ts',
    to: 'cli.js',
    ...inNode,
    format: 'esm',
    external: ['playwright', 'playwright-core', '@playwright/test'],
    // Bundled CommonJS libraries require Node's own modules.
    banner: {
      js: `import { createRequire as __createRequire } from 'node:module';\nconst require = __createRequire(import.meta.url);`,
    },
    finish: (text) => (text.startsWith('#!') ? text : `#!/usr/bin/env node\n${text}`),
  },
  {
    from: 'addon/ui/report/main.tsx',
    to: 'report-app.js',
    format: 'iife',
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
  },
];
