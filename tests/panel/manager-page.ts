import { expect, type FrameLocator, type Locator, type Page } from '@playwright/test';

/** Storybook's manager with the Act Timeline panel, as the user meets it. */
export class ManagerPage {
  readonly tab: Locator;
  readonly panel: Locator;
  readonly status: Locator;
  readonly updates: Locator;
  readonly details: Locator;
  readonly screens: Locator;
  readonly stage: Locator;
  readonly snapshot: FrameLocator;
  readonly story: FrameLocator;

  constructor(readonly page: Page) {
    this.tab = page.getByRole('tab', { name: /Act Timeline/ });
    this.panel = page.locator('.atl-panel');
    this.status = this.panel.locator('.atl-status');
    this.updates = this.panel.getByRole('listbox').getByRole('option');
    this.details = this.panel.getByRole('group', { name: 'Details' });
    this.screens = this.panel.getByRole('group', { name: 'Film strip' }).getByRole('button');
    this.stage = page.getByRole('region', { name: 'Snapshot' });
    this.snapshot = this.stage.frameLocator('iframe');
    this.story = page.frameLocator('#storybook-preview-iframe');
  }

  /** Loads a story, and leaves another panel open. */
  async visit(url: string, storyId: string, query = ''): Promise<void> {
    await this.page.goto(`${url}/?path=/story/${storyId}${query}`);
  }

  async open(url: string, storyId: string, query = ''): Promise<void> {
    await this.visit(url, storyId, `&addonPanel=act-timeline/panel${query}`);
    await expect(this.panel).toBeVisible({ timeout: 90_000 });
  }

  async choose(storyId: string): Promise<void> {
    await this.page.locator(`#${storyId}`).click();
  }

  async rerun(): Promise<void> {
    await this.page.getByTitle('Remount component').click();
  }

  /** Lets the fixture's request be answered. It repeats, because the handler may not have been reached yet. */
  async answer(): Promise<void> {
    await expect(async () => {
      await this.story.locator('body').dispatchEvent('answer');
      await expect(this.story.getByRole('heading', { name: 'Ada Park' })).toBeVisible({ timeout: 200 });
    }).toPass({ timeout: 30_000 });
  }

  /** The film strip gives way in a low panel. */
  async showFilm(): Promise<void> {
    const toggle = this.button('Show the film strip');
    if ((await toggle.getAttribute('aria-pressed')) === 'false') await toggle.click();
  }

  button(name: string | RegExp): Locator {
    return this.panel.getByRole('button', { name });
  }
}
