import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { urls } from '../harness';
import { ManagerPage } from '../panel/manager-page';
import { actTimeline, inCheckout } from '../runner/commands';

const FILE = 'tests/fix/fix.stories.tsx';

test('proves edits of play functions on a dev server, and leaves their file alone', async () => {
  const before = readFileSync(inCheckout(FILE), 'utf8');
  const { code, output } = await actTimeline(inCheckout('.'), 'fix', '--url', urls.dev, '--stories', 'fix--*');
  expect(output.match(/^[-+] .*/gm), output).toEqual([
    "+    await canvas.findByText('Count: 1');",
    "-    canvas.findByText('Count: 1');",
    "+    await canvas.findByText('Count: 1');",
    '+    await waitFor(() => expect(document.getAnimations()).toHaveLength(0));',
    "+    await canvas.findByText('Thank you');",
  ]);
  expect(output).toMatch(/Not fixed: .* Beside A Spinner\..* add --settled[^]* fix +await settled\(\)/);
  expect(output).toContain('5 problems can be repaired in 1 file, 1 left.');
  expect(output.match(/^Run \d+/gm)).toEqual(['Run 1', 'Run 2']);
  expect([code, readFileSync(inCheckout(FILE), 'utf8')]).toEqual([1, before]);
});

test('refuses a static build', async () => {
  const { code, output } = await actTimeline(inCheckout('.'), 'fix', '--url', urls.fixtures);
  expect([code, output]).toEqual([2, expect.stringContaining('Use a Storybook that runs with "storybook dev"')]);
});

test("the panel shows a selected finding's edit as not yet run", async ({ page }) => {
  const manager = new ManagerPage(page);
  await manager.visit(urls.fixtures, 'fix--ends-early', '&addonPanel=act-timeline/panel');
  await manager.panel.getByRole('button', { name: /late-update/ }).click();
  await expect(manager.panel.getByRole('group', { name: 'Candidate edit' })).toContainText(
    "+    await canvas.findByText('Count: 1');",
  );
  await expect(manager.panel).toContainText('To prove it: npx act-timeline fix --url');
});
