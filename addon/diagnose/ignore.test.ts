import { expect, test } from 'vitest';
import { isIgnored } from './ignore';

const subject = { component: 'Ripple', source: { file: 'src/vendor/ink.tsx', line: 1 }, package: '@mui/material' };

test.each([
  'Ripple',
  'vendor',
  'src/vendor/',
  './src/vendor/**',
  'src\\vendor\\ink.tsx',
  '@mui',
  '@mui/material',
  /vendor\//g,
  /^Rip/y,
  /node_modules/,
])('%s covers it, each time', (entry) =>
  expect([isIgnored([entry], subject), isIgnored([entry], subject)]).toEqual([true, true]),
);

test.each(['Rip', 'ripple', 'vend', 'ink', '@mui/mat', '/', /^vendor/])('%s does not', (entry) => {
  expect(isIgnored([entry], subject)).toBe(false);
});
