import type { Page } from 'playwright';
import { NO_ANNOTATIONS, NO_RECORDER } from '../shared/half-loaded';
import type { ResultOptions } from '../../../session/session';
import type { Story } from '../../../trace/events';
import type { Policy } from '../../../trace/finding';
import type { Trace } from '../../../trace/trace';
import { noVerdicts } from '../../../trace/verdict';
import { fromDeltas, toDeltas, type Delta } from './event-deltas';

type UnobservedReason = Trace['unobserved'][number];

type SentTrace = Omit<Trace, 'events'> & { events: Delta[] };

const NO_ADDON: UnobservedReason = {
  reason: 'The addon is not in this Storybook.',
  fix: "Add 'storybook-addon-act-timeline' to `addons` in .storybook/main, and build or start Storybook again.",
};

const NOT_BEGUN: UnobservedReason = {
  reason: 'The story was not recorded.',
  fix: 'See whether it loads in Storybook, and that no hook of yours leaves it before the addon has its trace.',
};

interface RunnerWindow {
  __getContext?(storyId: string): Promise<{ parameters?: { actTimeline?: { test?: unknown; disable?: unknown } } }>;
}

/** Runs in the page. It returns a string, which Playwright transfers to Node many times faster than an object. */
async function resultInPage(storyId: string, options: ResultOptions, shorten: typeof toDeltas): Promise<string> {
  const result = await globalThis.__ACT_TIMELINE__?.result(storyId, options);
  if (result) return JSON.stringify(result === 'disabled' ? result : { ...result, events: shorten(result.events) });
  const story = await (window as RunnerWindow).__getContext?.(storyId).catch(() => undefined);
  const { test, disable } = story?.parameters?.actTimeline ?? {};
  const recorder = Boolean(globalThis.__ACT_TIMELINE_RECORDER__);
  const annotations = Boolean(globalThis.__ACT_TIMELINE__) || '__ACT_TIMELINE_WITHOUT_RECORDER__' in globalThis;
  return JSON.stringify(disable === true ? 'disabled' : { recorder, annotations, test });
}

/** A placeholder for a trace that we could not get, so that no report shows the story as clean. */
export const unobservedTrace = (story: Story, blindness: UnobservedReason, test?: unknown): Trace => ({
  version: 1,
  story,
  status: 'passed',
  duration: 0,
  unobserved: [blindness],
  counts: noVerdicts(),
  pending: [],
  events: [],
  findings: [],
  policy: { test: test === 'error' || test === 'off' ? test : 'todo' } satisfies Policy,
});

/** Fetches the story's trace once its settle window has closed. `ifAbsent` is the reason to report if it has none. */
export async function fetchTrace(
  page: Page,
  story: Story,
  options: ResultOptions,
  ifAbsent = NOT_BEGUN,
): Promise<Trace | 'disabled'> {
  const json = await page.evaluate<string>(`(${resultInPage})(...${JSON.stringify([story.id, options])}, ${toDeltas})`);
  const result = JSON.parse(json) as
    SentTrace | 'disabled' | { recorder: boolean; annotations: boolean; test?: unknown };
  if (result === 'disabled') return result;
  if ('version' in result) return { ...result, events: fromDeltas(result.events) };
  const withRecorder = result.annotations ? ifAbsent : NO_ANNOTATIONS;
  return unobservedTrace(
    story,
    result.recorder ? withRecorder : result.annotations ? NO_RECORDER : NO_ADDON,
    result.test,
  );
}
