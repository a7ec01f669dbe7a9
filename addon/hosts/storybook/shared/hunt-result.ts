import type { PageApi } from './page-api';

interface ResultRequest {
  storyId: string;
  /** True for the run with no schedule. It keeps its snapshots, so that they can be shown beside a failing run. */
  ordinary: boolean;
}

/**
 * Asks a preview for a story's finished trace, as JSON. Resolves to undefined if the story has not begun. Playwright
 * sends this function to the page as text, so it cannot use anything outside its own body.
 */
export async function readResult(
  { storyId, ordinary }: ResultRequest,
  page: { __ACT_TIMELINE__?: PageApi; document: Document } = globalThis,
): Promise<{ json: string } | { problem: string } | undefined> {
  const result = await page.__ACT_TIMELINE__?.result(storyId, { snapshots: ordinary ? 'all' : 'problems' });
  if (result) return { json: JSON.stringify(result) };
  if (!page.document.body?.classList.contains('sb-show-errordisplay')) return undefined;
  return { problem: `The story does not load. ${page.document.getElementById('error-message')?.textContent ?? ''}` };
}
