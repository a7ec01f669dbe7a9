import type { Page } from 'playwright';
import type { Story } from '../addon/trace/events';
import type { Trace } from '../addon/trace/trace';
import { unobservedTrace, fetchTrace } from '../addon/hosts/storybook/headless/fetch-trace';
import { previewReady } from './preview-ready';

interface RunnerGlobals {
  page: Page;
  context: unknown;
  jestPlaywright: { resetPage(): Promise<void> };
  __sbSetupPage(page: Page, context: unknown): Promise<void>;
}

/** The runner opens a new page and tries a story once more when it meets such an error. */
export const isNavigation = (error: unknown): boolean => String(error).includes('Execution context was destroyed');

/** What can be said of a story whose page went away. It also gives the next story a page. */
export async function traceOfLostPage(story: Story, error: unknown): Promise<Trace | 'disabled'> {
  const why = isNavigation(error) ? 'it navigated away' : String(error).split('\n', 1)[0];
  const blindness = {
    reason: `The page was lost before the trace could be read (${why}).`,
    fix: 'If the story leaves the page on purpose, give it parameters.actTimeline.disable.',
  };
  try {
    const runner = globalThis as unknown as RunnerGlobals;
    await runner.jestPlaywright.resetPage();
    await runner.__sbSetupPage(runner.page, runner.context);
    await previewReady(runner.page);
    // The new page has no trace either, but it knows the story's parameters.
    return await fetchTrace(runner.page, story, {}, blindness);
  } catch {
    return unobservedTrace(story, blindness);
  }
}
