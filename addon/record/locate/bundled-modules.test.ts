import { expect, test } from 'vitest';
import { modulesIn, packageAtLine } from './bundled-modules';

test('a line belongs to the module that the last heading names', () => {
  const script = [
    'import "./chunk.js";',
    '// node_modules/axios/index.js',
    '// see node_modules/other/index.js',
    'send();',
    '//#region ../node_modules/.pnpm/@mui+material@7/node_modules/@mui/material/Button.js',
    'ripple();',
  ].join('\n');
  expect([1, 4, 6].map((line) => packageAtLine(modulesIn(script), line))).toEqual([
    undefined,
    'axios',
    '@mui/material',
  ]);
});
