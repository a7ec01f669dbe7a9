import type { Trace } from '../../../trace/trace';
import { outcomeOf, type Outcome } from '../../../ui/flow/outcome';
import { openHiddenFrame, pause, userStopsTyping } from '../shared/hidden-frame';
import { withNetworkMode } from '../shared/network-protocol';
import type { PageApi } from '../shared/page-api';

/** How long the preview may take to load and begin the story. A cold dev server is slow. */
const LOAD_LIMIT = 60_000;
const POLL = 50;

type Result = Omit<Outcome, 'name'>;

function storyUrl(id: string): string {
  const globals = withNetworkMode(new URLSearchParams(location.search).get('globals'), 'normal');
  return `${location.origin}${location.pathname}?${new URLSearchParams({ id, viewMode: 'story', globals })}`;
}

async function watch(frame: HTMLIFrameElement, id: string, timeout: number, signal: AbortSignal): Promise<Result> {
  const opened = performance.now();
  let begun: number | undefined;
  let asked: { api: PageApi; result: ReturnType<PageApi['result']> } | undefined;

  for (;;) {
    signal.throwIfAborted();
    const page = frame.contentDocument;
    if (!page) return { problem: 'left the page, or this Storybook may not be shown in a frame.' };

    // The page may reload, as it does when Vite finds a new dependency, and then never answers.
    const api = (page.defaultView as typeof globalThis | null)?.__ACT_TIMELINE__;
    if (api && asked?.api !== api) asked = { api, result: api.result(id, { snapshots: 'all' }) };
    const reply = asked && (await Promise.race([asked.result, pause(POLL).then(() => 'running' as const)]));

    if (reply === 'disabled') return { problem: 'sets actTimeline.disable, so nothing was recorded.' };
    // A copy, since an object of the frame's would keep all of that page in memory.
    if (typeof reply === 'object') return outcomeOf(JSON.parse(JSON.stringify(reply)) as Trace);

    if (reply === 'running') {
      begun ??= performance.now();
      if (performance.now() - begun <= timeout) continue;
      return { problem: `did not end within ${timeout / 1000} s. If it needs longer, raise the block's timeout.` };
    }

    if (page.body?.classList.contains('sb-show-errordisplay')) {
      return { problem: `could not be loaded. ${page.getElementById('error-message')?.textContent ?? ''}`.trim() };
    }
    if (performance.now() - opened > LOAD_LIMIT + timeout) {
      return { problem: `did not begin within ${(LOAD_LIMIT + timeout) / 1000} s.` };
    }
    asked = undefined;
    await pause(POLL);
  }
}

let queue: Promise<unknown> = Promise.resolve();

/**
 * Runs a story, play function and all, in a page of its own, where it has its own MSW handlers and a real `act`.
 * Stories take turns, since a browser tab has one focus. Rejects only when aborted.
 */
export function runStory(id: string, timeout: number, signal: AbortSignal): Promise<Result> {
  const turn = queue.then(async () => {
    if (!globalThis.__ACT_TIMELINE__) {
      return { problem: "cannot be recorded. Add 'storybook-addon-act-timeline' to addons in .storybook/main." };
    }
    await userStopsTyping();
    signal.throwIfAborted();
    const { frame, close } = openHiddenFrame(storyUrl(id));
    try {
      return await watch(frame, id, timeout, signal);
    } catch (error) {
      signal.throwIfAborted();
      return { problem: `could not be run. ${String(error)}` };
    } finally {
      close();
    }
  });
  queue = turn.catch(() => {});
  return turn;
}
