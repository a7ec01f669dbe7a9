import { execFile } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { urls } from '../harness';
import { ManagerPage } from '../panel/manager-page';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

function cli(...args: string[]) {
  const cwd = test.info().outputPath();
  mkdirSync(cwd, { recursive: true });
  return new Promise<{ code: number | null; stdout: string }>((resolve) => {
    const child = execFile(process.execPath, [CLI, ...args], { cwd }, (_, stdout) =>
      resolve({ code: child.exitCode, stdout }),
    );
  });
}

test('finds the states that stories lack, links to each, and shows their coverage in the report', async ({ page }) => {
  const { code, stdout } = await cli('failures', '--json', '--url', urls.fixtures, '--stories', 'failures--*');
  const result = JSON.parse(stdout) as { findings: Record<string, string>[]; notes: string[] };
  const found = result.findings.map(({ component, rule, severity }) => `${component} ${rule} ${severity}`);
  expect([code, found.sort(), result.notes]).toEqual([
    1,
    [
      'CarelessForm double-submit error',
      'CarelessForm no-error-state warn',
      'FirstDish crash warn',
      'LooksEmpty no-error-state warn',
      'LooksEmpty no-loading-state warn',
      'StaysLoading no-error-state warn',
    ],
    [],
  ]);

  await test.step('the link shows the failure', async () => {
    await page.goto(
      result.findings.find(({ rule, component }) => component + rule === 'LooksEmptyno-error-state')!.replay,
    );
    await expect(page.frameLocator('#storybook-preview-iframe').getByText('No dishes')).toBeVisible();
    await expect(page.getByText('GET /api/dishes is tried by act-timeline failures')).toBeVisible();
  });

  await test.step('the report has a row for each piece of work', async () => {
    await cli('report');
    await page.goto(pathToFileURL(join(test.info().outputPath(), 'act-timeline/report.html')).href);
    await expect(page.getByRole('row', { name: /Sound.*GET/ })).toContainText('The menu is away');
    await expect(page.getByRole('row', { name: /StaysLoading/ })).toContainText('missing');
  });
});

test('a network mode fails a function arg', async ({ page }) => {
  await page.goto(`${urls.fixtures}/iframe.html?id=failures--sound-arg&globals=actTimelineNetwork:offline`);
  await expect(page.getByText('The menu is away')).toBeVisible();
});

test('"Try failures" fails a function arg, and a static build offers to save nothing', async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.visit(urls.fixtures, 'failures--sound-arg', '&addonPanel=act-timeline/panel');
  await manager.button('Try failures').click();
  await expect(manager.panel.locator('[data-failure="Error"]')).toContainText('The menu is away');
  await expect(manager.button('Save as story')).toHaveCount(0);
  expect((await cli('failures', '--write', '--url', urls.fixtures)).code).toBe(2);
});
