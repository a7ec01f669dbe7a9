// The covering set: each version, builder, package manager and story format occurs in at least one project.

const storybook = (version, ...names) =>
  Object.fromEntries([['storybook', version], ...names.map((name) => [`@storybook/${name}`, version])]);

const REACT_18 = { react: '18.3.1', 'react-dom': '18.3.1', '@types/react': '^18', '@types/react-dom': '^18' };
const REACT_19 = { react: '19.3.1', 'react-dom': '19.3.1', '@types/react': '^19', '@types/react-dom': '^19' };
const MSW_2 = { msw: '2.15.0', 'msw-storybook-addon': '2.0.7' };
const MSW_3 = { msw: '3.0.11', 'msw-storybook-addon': '3.0.3' };
const EVERYWHERE = { typescript: '5.9.3', playwright: '1.66.1' };

const RENAMES_8 = {
  "'storybook/test'": "'@storybook/test'",
  "from '@storybook/react-vite'": "from '@storybook/react'",
  '@storybook/addon-docs/blocks': '@storybook/blocks',
  "'@storybook/addon-docs'": "'@storybook/addon-essentials', '@storybook/addon-interactions'",
  'afterEach:': 'experimental_afterEach:',
};

const STORYBOOK_8 = {
  ...storybook('8.6.19', 'react', 'react-vite', 'addon-essentials', 'addon-interactions', 'test', 'blocks'),
  ...REACT_18,
  ...MSW_2,
  ...EVERYWHERE,
  '@storybook/test-runner': '0.23.0',
  vite: '6.4.6',
  '@vitejs/plugin-react': '4.7.0',
};

/** Storybook 11 needs a newer Node.js than this package does. */
export const TOOLS = { node: '24.9.0', pnpm: '10' };

/**
 * `from` is how the addon gets there. `overlays` are the folders of template/ that are laid over `base`, in order.
 * `renames` are applied to their text. `usesTools` puts `TOOLS` on the path.
 */
export const PROJECTS = [
  {
    name: 'sb11',
    from: 'storybook add',
    usesTools: true,
    overlays: ['vite', 'factories', 'vitest'],
    renames: { '  staticDirs:': '  features: { experimentalTestSyntax: true },\n  staticDirs:' },
    dependencies: {
      ...storybook('11.0.5', 'react-vite', 'addon-docs', 'addon-vitest', 'cli'),
      ...REACT_19,
      ...MSW_3,
      ...EVERYWHERE,
      '@storybook/test-runner': '0.26.0',
      vite: '8.4.4',
      '@vitejs/plugin-react': '6.3.1',
      vitest: '5.1.2',
      '@vitest/browser-playwright': '5.1.2',
    },
  },
  {
    name: 'sb10-pnpm-compiler',
    from: 'tarball',
    usesTools: true,
    manager: 'pnpm',
    overlays: ['vite', 'no-msw', 'compiler', 'vitest'],
    dependencies: {
      ...storybook('10.6.9', 'react-vite', 'addon-docs', 'addon-vitest'),
      ...REACT_19,
      ...EVERYWHERE,
      '@storybook/test-runner': '0.24.5',
      vite: '^7',
      '@vitejs/plugin-react': '4.7.0',
      'babel-plugin-react-compiler': '1.0.0',
      '@testing-library/react': '^16',
      '@testing-library/dom': '^10',
      vitest: '4.1.12',
      '@vitest/browser-playwright': '4.1.12',
    },
  },
  {
    name: 'sb9-webpack',
    from: 'tarball',
    overlays: ['msw-2', 'webpack'],
    renames: {
      '@storybook/react-vite': '@storybook/react-webpack5',
      "addons: ['": "addons: ['@storybook/addon-webpack5-compiler-swc', '",
    },
    dependencies: {
      ...storybook('9.1.22', 'react-webpack5', 'addon-docs'),
      ...REACT_18,
      ...MSW_2,
      ...EVERYWHERE,
      '@storybook/addon-webpack5-compiler-swc': '4.0.3',
      '@storybook/test-runner': '0.23.0',
    },
  },
  {
    name: 'sb9-vitest3',
    from: 'tarball',
    overlays: ['vite', 'msw-2', 'vitest', 'vitest-3'],
    dependencies: {
      ...storybook('9.1.22', 'react-vite', 'addon-docs', 'addon-vitest'),
      ...REACT_18,
      ...MSW_2,
      ...EVERYWHERE,
      '@storybook/test-runner': '0.23.0',
      vite: '6.4.6',
      '@vitejs/plugin-react': '4.7.0',
      vitest: '3.2.7',
      '@vitest/browser': '3.2.7',
    },
  },
  {
    name: 'sb8-vitest3',
    from: 'tarball',
    overlays: ['vite', 'msw-2', 'vitest', 'vitest-3'],
    renames: {
      ...RENAMES_8,
      'setProjectAnnotations([preview]);':
        "import { beforeAll } from 'vitest';\n\nbeforeAll(setProjectAnnotations([preview]).beforeAll);",
      '@storybook/addon-vitest': '@storybook/experimental-addon-test',
    },
    dependencies: {
      ...STORYBOOK_8,
      // This version adds Fast Refresh's lines before Storybook's own plugin sees a story file, and 4.7 afterwards.
      '@vitejs/plugin-react': '4.4.1',
      '@storybook/experimental-addon-test': '8.6.18',
      vitest: '3.2.7',
      '@vitest/browser': '3.2.7',
    },
  },
  {
    name: 'sb8-git',
    from: 'git',
    overlays: ['vite', 'msw-2'],
    renames: RENAMES_8,
    dependencies: STORYBOOK_8,
  },
];
