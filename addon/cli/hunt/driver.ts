import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, CDPSession, Page } from 'playwright';
import { previewUrl } from '../../hunt/links';
import { readResult } from '../../hosts/storybook/shared/hunt-result';
import type { Trace } from '../../trace/trace';
import { launch } from './launch';

/** With cookies and caches, all that a story can leave behind. MSW's worker and the HTTP cache stay, for speed. */
const STORAGE = 'local_storage,indexeddb,file_systems';
/** A dev server compiles the preview when it is first asked for it. */
const FIRST_LOAD = 120_000;
/** Each poll runs code in the page whose timing is being tested, so it is not done more often. */
const POLL_MS = 50;

interface PreviewGlobals {
  __STORYBOOK_PREVIEW__?: { ready(): Promise<unknown> };
}

/** Asks again until there is a response, also across a reload such as Vite's when it finds a new dependency. */
async function poll<Reply>(ask: () => Promise<Reply | undefined>): Promise<Reply> {
  for (;;) {
    const reply = await ask().catch((error: Error) => {
      if (!error.message.includes('context was destroyed')) throw error;
    });
    if (reply !== undefined) return reply;
    await sleep(POLL_MS);
  }
}

/** One tab serves all runs, since a new one would compile the preview's scripts again and take twice as long. */
interface Tab {
  page: Page;
  /** A page of the same origin that runs no script. MSW's worker unregisters itself when its last page goes. */
  keepAlivePage: Page;
  session: CDPSession;
}

async function openTab(browser: Browser, url: string, initScript?: () => void): Promise<Tab> {
  const context = await browser.newContext();
  const keepAlivePage = await context.newPage();
  await keepAlivePage.goto(`${url}index.json`).catch(() => {});
  const page = await context.newPage();
  // These belong to the tab, so clearing the origin's storage leaves them.
  await page.addInitScript(() => {
    if (window !== top || location.protocol === 'about:') return;
    sessionStorage.clear();
    window.name = '';
  });
  if (initScript) await page.addInitScript(initScript);
  return { page, keepAlivePage, session: await context.newCDPSession(page) };
}

/** Runs in the page. MSW 3's worker writes to a cache as a page leaves, and hangs if that is cleared meanwhile. */
async function clearCaches(): Promise<void> {
  const names = (await globalThis.caches?.keys()) ?? [];
  await Promise.all(names.filter((name) => !name.startsWith('msw:')).map((name) => caches.delete(name)));
}

async function load({ page, keepAlivePage, session }: Tab, url: string, cookie: Driver['cookie']): Promise<void> {
  await page.goto('about:blank', { timeout: 0 });
  const others = page.context().pages().slice(2);
  await Promise.all([
    ...others.map((popUp) => popUp.close()),
    session.send('Storage.clearDataForOrigin', { origin: new URL(url).origin, storageTypes: STORAGE }),
    page.context().clearCookies(),
    keepAlivePage.evaluate(clearCaches),
  ]);
  if (cookie) await page.context().addCookies([{ ...cookie, url: new URL(url).origin }]);
  await page.goto(url, { waitUntil: 'domcontentloaded', timeout: 0 });
}

/** Runs the stories of one Storybook, each run in a newly loaded page with empty storage. */
export class Driver {
  /** The one cookie that each run starts with. */
  cookie?: { name: string; value: string };
  /** Added to the address of each story. */
  query = '';
  /** Runs in each page before its own scripts. It has to be set before the first run. */
  initScript?: () => void;
  readonly #url: string;
  readonly #timeout: number;
  readonly #signal: AbortSignal | undefined;
  #browser: Browser | undefined;
  #tab: Tab | undefined;

  constructor(url: string, timeout: number, signal?: AbortSignal) {
    this.#url = url;
    this.#timeout = timeout;
    this.#signal = signal;
  }

  /** Throws, with the reason, unless a browser can run this Storybook's stories and record them. */
  async check(): Promise<void> {
    const problem = await this.#visit(`${this.#url}iframe.html?viewMode=story`, FIRST_LOAD, async (page) => {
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
    const url = previewUrl(`${this.#url}iframe.html`, storyId, schedule) + this.query;
    const request = { storyId, ordinary: schedule === undefined };
    const reply = await this.#visit(url, this.#timeout, (page) => poll(() => page.evaluate(readResult, request)));
    if ('problem' in reply) throw new Error(reply.problem);
    return JSON.parse(reply.json) as Trace | 'disabled';
  }

  async close(): Promise<void> {
    const browser = this.#browser;
    this.#browser = this.#tab = undefined;
    await browser?.close();
  }

  async #visit<Result>(url: string, timeout: number, work: (page: Page) => Promise<Result>): Promise<Result> {
    if (!this.#browser?.isConnected()) [this.#browser, this.#tab] = [await launch(), undefined];
    const browser = this.#browser;
    const finished = new AbortController();

    const attempt = async () => {
      const tab = (this.#tab ??= await openTab(browser, this.#url, this.initScript));
      await load(tab, url, this.cookie);
      return work(tab.page);
    };
    const timedOut = new Promise<never>((_, reject) => {
      const timer = setTimeout(() => reject(new Error(`The page did not finish within ${timeout / 1000} s.`)), timeout);
      finished.signal.addEventListener('abort', () => clearTimeout(timer));
      if (this.#signal?.aborted) reject(this.#signal.reason);
      this.#signal?.addEventListener('abort', () => reject(this.#signal?.reason), { signal: finished.signal });
    });

    try {
      return await Promise.race([timedOut, attempt()]);
    } catch (error) {
      // A stuck renderer may be shared with the service worker, so nothing of this browser is used again.
      await this.close();
      throw error;
    } finally {
      finished.abort();
    }
  }
}
