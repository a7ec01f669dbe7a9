import type { PageApi } from './page-api';

interface ResultRequest {
  storyId: string;
  /** The ordinary run keeps its snapshots, to be shown beside a failing one. */
  ordinary: boolean;
}

/**
 * Asks a preview for a story's finished trace, as JSON. Resolves to nothing if the story has not begun.
 * Playwright sends this function's text to the page, so it may use nothing from outside itself.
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
