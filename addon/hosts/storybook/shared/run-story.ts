import type { Failure } from '../../../trace/failure';
import type { Trace } from '../../../trace/trace';
import type { RunStory, RunResult } from '../../../flow/run-flow';
import { flowQuery } from './flow-link';
import { withHiddenFrame } from './hidden-frame';
import { withNetworkMode } from './network-protocol';
import type { PageApi } from './page-api';
import { pause } from './reader';

/** How long the preview may take to load and begin the story. A cold dev server is slow. */
const LOAD_LIMIT = 60_000;
/** How long a story may run in a hidden frame. It is twice what the test-runner allows by default. */
export const RUN_LIMIT = 30_000;
/** A frame can reload without notice, so we check this often that the page we asked is still there. */
export const POLL = 50;
/** How long a story's work may continue after its play function. Retries with the usual back-off take 7 s. */
const WORK_LIMIT = 12_000;

function storyUrl(
  preview: string,
  id: string,
  timeout: number,
  failure: Failure | undefined,
  triesFailures: boolean,
): string {
  const here = new URLSearchParams(location.search);
  const globals = withNetworkMode(here.get('globals'), 'normal');
  // The args in the URL come from the controls, and apply only to the displayed story.
  const args = here.get('path') === `/story/${id}` ? here.get('args') : null;
  const flow = flowQuery({ story: id, limit: Math.min(WORK_LIMIT, timeout / 2), triesFailures, failure });
  return `${preview}?${new URLSearchParams({ id, viewMode: 'story', globals, ...(args && { args }), ...flow })}`;
}

async function watch(frame: HTMLIFrameElement, id: string, timeout: number, signal: AbortSignal): Promise<RunResult> {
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
    // Copy the trace, since an object from the frame would keep that whole page in memory.
    if (typeof reply === 'object') return { trace: JSON.parse(JSON.stringify(reply)) as Trace };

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
 * Runs each story and its play function in a separate page, where it has its own MSW handlers and a real `act`. Stories
 * run one at a time, since a browser tab has only one focus. `preview` is Storybook's `iframe.html`.
 */
export const inHiddenFrame =
  (preview: string, timeout: number, triesFailures: boolean): RunStory =>
  (id, failure, signal) => {
    const turn = queue.then(async () => {
      try {
        const url = storyUrl(preview, id, timeout, failure, triesFailures);
        return await withHiddenFrame(url, signal, (frame, open) => watch(frame, id, timeout, open));
      } catch (error) {
        signal.throwIfAborted();
        return { problem: `could not be run. ${String(error)}` };
      }
    });
    queue = turn.catch(() => {});
    return turn;
  };
