import { expect, test } from '@playwright/test';
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';

test('after any edits of a page, each snapshot is the page as it was then', async ({ page }) => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('random-edits.ts', import.meta.url))],
    bundle: true,
    write: false,
    globalName: 'edits',
  });
  await page.addScriptTag({ content: outputFiles[0]!.text });
  expect(await page.evaluate('edits.checkRandomEdits()')).toBeGreaterThanOrEqual(2400);
});
