import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TABLE, tableText } from './element-roles.mjs';

test('the table of roles is the one that `npm run roles` writes', async () => {
  expect(readFileSync(TABLE, 'utf8')).toBe(await tableText());
});
