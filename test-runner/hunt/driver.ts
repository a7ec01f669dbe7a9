import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page } from 'playwright';
import { previewUrl } from '../../addon/hunt/links';
import { readResult } from '../../addon/storybook/hunt-result';
import type { Trace } from '../../addon/trace/trace';
import { launch } from './launch';

/** All that a story can leave behind, but for MSW's worker and the HTTP cache, which make the next run cheap. */
const STORAGE = 'local_storage,indexeddb,cache_storage,file_systems';
/** A dev server compiles the preview when it is first asked for it. */
const FIRST_LOAD = 120_000;
const POLL = 50;

interface PreviewGlobals {
  __STORYBOOK_PREVIEW__?: { ready(): Promise<unknown> };
}

/** Asks again until there is an answer, also across a reload such as Vite's when it finds a new dependency. */
async function poll<Answer>(ask: () => Promise<Answer | undefined>): Promise<Answer> {
  for (;;) {
    const answer = await ask().catch((error: Error) => {
      if (!error.message.includes('context was destroyed')) throw error;
    });
    if (answer !== undefined) return answer;
    await sleep(POLL);
  }
}

/** Runs the stories of one Storybook, each run in a new page with empty storage. */
export class Driver {
  readonly #url: string;
  readonly #timeout: number;
  readonly #signal: AbortSignal | undefined;
  #context: BrowserContext | undefined;

  constructor(url: string, timeout: number, signal?: AbortSignal) {
    this.#url = url;
    this.#timeout = timeout;
    this.#signal = signal;
  }

  /** Throws, with the reason, unless a browser can run this Storybook's stories and record them. */
  async check(): Promise<void> {
    const problem = await this.#inNewPage(`${this.#url}iframe.html?viewMode=story`, FIRST_LOAD, async (page) => {
      if (!page.url().includes('viewMode')) {
        return `The server redirects iframe.html to ${page.url()} and drops its query. Turn its "clean URLs" off.`;
      }
      const hasAddon = await poll(() =>
        page.evaluate(async () => {
          const preview = (globalThis as PreviewGlobals).__STORYBOOK_PREVIEW__;
          await preview?.ready();
          return preview && globalThis.__ACT_TIMELINE__ !== undefined;
        }),
      );
      return hasAddon ? '' : "It does not have the addon. Add 'storybook-addon-act-timeline' to addons in main.ts.";
    });
    if (problem) throw new Error(`Cannot hunt in the Storybook at ${this.#url}. ${problem}`);
  }

  async run(storyId: string, schedule?: string): Promise<Trace | 'disabled'> {
    const url = previewUrl(`${this.#url}iframe.html`, storyId, schedule);
    const request = { storyId, ordinary: schedule === undefined };
    const answer = await this.#inNewPage(url, this.#timeout, (page) => poll(() => page.evaluate(readResult, request)));
    if ('problem' in answer) throw new Error(answer.problem);
    return JSON.parse(answer.json) as Trace | 'disabled';
  }

  async close(): Promise<void> {
    const browser = this.#context?.browser();
    this.#context = undefined;
    await browser?.close();
  }

  async #inNewPage<Result>(url: string, timeout: number, work: (page: Page) => Promise<Result>): Promise<Result> {
    if (!this.#context?.browser()?.isConnected()) this.#context = await (await launch()).newContext();
    const context = this.#context;
    const finished = new AbortController();

    const visit = async () => {
      const page = await context.newPage();
      const crashed = new Promise<never>((_, reject) =>
        page.once('crash', () => reject(new Error('The page crashed.'))),
      );
      const session = await context.newCDPSession(page);
      await session.send('Storage.clearDataForOrigin', { origin: new URL(url).origin, storageTypes: STORAGE });
      await context.clearCookies();
      const loaded = page.goto(url, { waitUntil: 'domcontentloaded', timeout: 0 });
      const result = await Promise.race([crashed, loaded.then(() => work(page))]);
      await Promise.all(context.pages().map((open) => open.close()));
      return result;
    };
    const givenUp = new Promise<never>((_, reject) => {
      const timer = setTimeout(() => reject(new Error(`The page did not finish within ${timeout / 1000} s.`)), timeout);
      finished.signal.addEventListener('abort', () => clearTimeout(timer));
      if (this.#signal?.aborted) reject(this.#signal.reason);
      this.#signal?.addEventListener('abort', () => reject(this.#signal?.reason), { signal: finished.signal });
    });

    try {
      return await Promise.race([givenUp, visit()]);
    } catch (error) {
      // A stuck renderer may be shared with the service worker, so nothing of this browser is used again.
      await this.close();
      throw error;
    } finally {
      finished.abort();
    }
  }
}
