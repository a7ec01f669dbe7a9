// The Jest and Vitest projects. Each has the addon and no Storybook. See docs/compatibility.md.

const library = (react, version) => ({
  react,
  'react-dom': react,
  '@testing-library/react': version,
  '@testing-library/user-event': '14',
  '@testing-library/dom': version === '14' ? '9' : '10',
});

const jest = (version) => ({
  jest: version,
  'jest-environment-jsdom': version,
  '@swc/jest': '0.2',
  '@swc/core': '1',
  msw: '2',
});

const BABEL = [
  'babel-jest',
  {
    presets: [
      ['@babel/preset-env', { targets: { node: 'current' } }],
      ['@babel/preset-react', { runtime: 'automatic' }],
      '@babel/preset-typescript',
    ],
  },
];
const PRESETS = { '@babel/preset-env': '7', '@babel/preset-react': '7', '@babel/preset-typescript': '7' };

export const JSDOM_PROJECTS = [
  {
    name: 'react-scripts',
    dependencies: { 'react-scripts': '5', react: '18', 'react-dom': '18', '@testing-library/react': '13' },
    options: { runner: 'jest' },
  },
  {
    name: 'jest29-babel',
    dependencies: { ...jest('29'), ...PRESETS, ...library('18', '14') },
    options: { runner: 'jest', transform: BABEL },
  },
  {
    name: 'jest30-ts-jest',
    dependencies: { ...jest('30'), 'ts-jest': '29', typescript: '5', ...library('18', '15') },
    options: { runner: 'jest', transform: ['ts-jest', { diagnostics: false }] },
  },
  {
    name: 'jest30-swc-esm',
    dependencies: { ...jest('30'), ...library('19', '16') },
    options: { runner: 'jest', esm: true },
  },
  {
    name: 'vitest3-happy-dom',
    dependencies: { vitest: '3', vite: '6', 'happy-dom': '20', msw: '2', ...library('18', '14') },
    options: { runner: 'vitest', environment: 'happy-dom' },
  },
  {
    name: 'vitest4-jsdom',
    dependencies: { vitest: '~4.0.0', jsdom: '26', msw: '2', ...library('19', '16') },
    options: { runner: 'vitest' },
  },
  {
    name: 'vitest5-jsdom',
    dependencies: { vitest: '5', jsdom: 'latest', msw: '3', ...library('19', '16') },
    usesTools: true,
    options: { runner: 'vitest' },
  },
  {
    name: 'vitest5-happy-dom',
    dependencies: { vitest: '5', 'happy-dom': 'latest', msw: '2', ...library('19', '16') },
    usesTools: true,
    options: { runner: 'vitest', environment: 'happy-dom' },
  },
];
