import { previewUrl } from '../../../hunt/links';
import type { RunStory } from '../../../hunt/runs';
import type { Trace } from '../../../trace/trace';
import { withHiddenFrame } from '../shared/hidden-frame';
import { readResult } from '../shared/hunt-result';
import { pause } from '../shared/reader';
import { POLL, RUN_LIMIT } from '../shared/run-story';

export const previewPage = (): string =>
  new URL((globalThis as { PREVIEW_URL?: string }).PREVIEW_URL ?? 'iframe.html', location.href).href;

async function resultIn(frame: HTMLIFrameElement, storyId: string, ordinary: boolean, signal: AbortSignal) {
  const deadline = performance.now() + RUN_LIMIT;
  let asked: { page: Document; reply: ReturnType<typeof readResult> } | undefined;
  while (performance.now() < deadline) {
    signal.throwIfAborted();
    const page = frame.contentDocument;
    if (!page?.defaultView) throw new Error('The story left the page, or the preview is on another origin.');
    // A page that reloads never answers, so we ask the new page.
    if (asked?.page !== page) asked = { page, reply: readResult({ storyId, ordinary }, page.defaultView) };
    const reply = await Promise.race([asked.reply, pause(POLL).then(() => 'running' as const)]);
    if (reply === 'running') continue;
    if (reply && 'problem' in reply) throw new Error(reply.problem);
    if (reply) return JSON.parse(reply.json) as Trace | 'disabled';
    asked = undefined;
    await pause(POLL);
  }
  throw new Error(`The story did not finish within ${RUN_LIMIT / 1000} s.`);
}

/** Runs a story for the panel's hunt. Each run gets a new hidden page, so the story in the canvas is not disturbed. */
export function inHiddenFrames(storyId: string, signal: AbortSignal): RunStory {
  return (schedule) =>
    withHiddenFrame(previewUrl(previewPage(), storyId, schedule), signal, (frame, open) =>
      resultIn(frame, storyId, schedule === undefined, open),
    );
}
