import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Browser, BrowserType } from 'playwright';
import { findBrowser } from '../find-browser';

const PACKAGES = ['playwright', '@playwright/test', 'playwright-core'];

function resolve(from: string, name: string): string[] {
  try {
    return [createRequire(from).resolve(name)];
  } catch {
    return [];
  }
}

/** The project's own Playwright. Under pnpm that may be visible only to the test-runner, which depends on it. */
function loadChromium(): BrowserType {
  const project = join(process.cwd(), 'package.json');
  const places = [project, ...resolve(project, '@storybook/test-runner'), import.meta.url];
  const [path] = places.flatMap((from) => PACKAGES.flatMap((name) => resolve(from, name)));
  if (!path) throw new Error('The hunt needs Playwright. Install it: npm install --save-dev playwright');
  return (createRequire(project)(path) as { chromium: BrowserType }).chromium;
}

export async function launch(): Promise<Browser> {
  const chromium = loadChromium();
  const executablePath = findBrowser();
  if (!executablePath) {
    throw new Error('No browser found. Install Chrome, run `npx playwright install chromium`, or set CHROME_PATH.');
  }
  // Playwright would end the process at a signal, before the results are written.
  return chromium.launch({ executablePath, handleSIGINT: false, handleSIGTERM: false }).catch((error: Error) => {
    throw new Error(`Could not start ${executablePath}: ${error.message.split('\n', 1)[0]}`);
  });
}
