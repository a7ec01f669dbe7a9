import { join } from 'node:path';
import { chromium, expect as impatient } from '@playwright/test';
import { importSource } from '../../../scripts/source.mjs';
import { serve } from '../../harness/serve.mjs';

export const PATIENCE = Number(process.env.COMPAT_TIMEOUT ?? 90_000);

export const expect = impatient.configure({ timeout: PATIENCE });
export const { openPreview, traceOf } = await importSource('tests/harness/preview.ts');

/** Serves one of the project's builds for as long as `work` takes. */
export async function served({ folder }, build, work) {
  const { url, close } = await serve(join(folder, build));
  await work(url).finally(close);
}

/** Runs each of `checks` in one page. Leaves a picture of how each ended in the project's folder. */
export async function inPage({ folder }, name, ...checks) {
  const browser = await chromium.launch({ executablePath: process.env.CHROME_PATH });
  const failures = [];
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
    page.setDefaultTimeout(PATIENCE);
    const errors = new Set();
    page.on('pageerror', ({ message }) => errors.add(message.split('\n')[0]));
    for (const [at, check] of checks.entries()) {
      await check(page).catch((error) => failures.push(error.message, ...errors));
      await page.screenshot({ path: join(folder, `${name}-${at + 1}.png`) });
    }
  } finally {
    await browser.close();
  }
  if (failures.length > 0) throw new Error(failures.join('\n\n'));
}
