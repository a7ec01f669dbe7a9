import { readdirSync, readFileSync } from 'node:fs';
import { expect, test, type Page } from '@playwright/test';
import { openPreview, urls } from '../harness';

interface Entry {
  id: string;
  type: 'story' | 'docs';
  title: string;
  importPath: string;
  tags: string[];
}

interface PreviewWindow {
  __STORYBOOK_PREVIEW__: {
    extract(): Promise<Record<string, { parameters: { docs: { description?: { story?: string } } } }>>;
  };
  __STORYBOOK_ADDONS_CHANNEL__: { emit(name: string, payload: unknown): void };
}

const STORIES = new URL('../../stories/', import.meta.url);

const readIndex = async (): Promise<Record<string, Entry>> =>
  (await (await fetch(`${urls.catalogue}/index.json`)).json()).entries;

const showDocs = (page: Page, storyId: string) =>
  page.evaluate(
    (storyId) =>
      (window as unknown as PreviewWindow).__STORYBOOK_ADDONS_CHANNEL__.emit('setCurrentStory', {
        storyId,
        viewMode: 'docs',
      }),
    storyId,
  );

test('every link in a guide leads to a story or a page', async () => {
  const index = await readIndex();
  const files = readdirSync(STORIES, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.mdx'));
  expect(files).toHaveLength(7);

  for (const file of files) {
    const links = [...readFileSync(new URL(file, STORIES), 'utf8').matchAll(/\]\((.*?)\)/g)].map(([, href]) => href!);
    expect(links.length, file).toBeGreaterThan(0);
    for (const href of links) {
      const id = href.split('/').at(-1)!;
      expect.soft(`?path=/${index[id]?.type}/${id}`, file).toBe(href);
    }
  }
});

test('a link opens its story on our tab, and leads a new tab to the manager too', async ({ page }) => {
  await page.goto(`${urls.catalogue}/?path=/docs/guides-act-and-the-five-verdicts--docs`);
  const preview = page.frameLocator('#storybook-preview-iframe');
  const link = preview.getByRole('row', { name: /^awaited/ }).getByRole('link');
  await expect(link).toBeVisible();
  const targets = await preview
    .locator('#storybook-docs a[href*="?path="]')
    .evaluateAll((links: HTMLAnchorElement[]) => links.map(({ pathname }) => pathname));
  expect(new Set(targets)).toEqual(new Set(['/']));
  await link.click();

  await expect(page).toHaveURL(/path=\/story\/components-posttitle--on-click/);
  await expect(preview.getByRole('heading', { name: 'Reading the tide tables' })).toBeVisible();
  await expect(page.locator('.atl-status')).toBeVisible();
});

test('every story has a description', async ({ page }) => {
  await openPreview(page, urls.catalogue);
  const described = await page.evaluate(async () =>
    Object.entries(await (window as unknown as PreviewWindow).__STORYBOOK_PREVIEW__.extract())
      .filter(([, { parameters }]) => parameters.docs.description?.story)
      .map(([id]) => id),
  );
  const stories = Object.values(await readIndex()).filter(({ type }) => type === 'story');
  expect(described.sort()).toEqual(stories.map(({ id }) => id).sort());
});

test('the guides and the pitfalls have docs pages that render and run nothing', async ({ page }) => {
  const problems: string[] = [];
  page.on('pageerror', ({ message }) => problems.push(message));
  page.on('request', (request) => request.url().includes('/api/') && problems.push(request.url()));
  const pages = Object.values(await readIndex()).filter(
    ({ type, id }) => type === 'docs' && !id.startsWith('components-'),
  );
  await openPreview(page, urls.catalogue);

  for (const { id, title } of pages) {
    await showDocs(page, id);
    await expect(page.locator('#storybook-docs h1')).toHaveText(
      title === 'Introduction' ? 'Act Timeline' : title.split('/')[1]!,
    );
    await expect(page.locator('#storybook-docs'), id).not.toContainText(/\| ---|\]\(\?path/);
  }
  expect(problems).toEqual([]);
});
