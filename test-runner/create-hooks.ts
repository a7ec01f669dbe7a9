import { setTimeout as sleep } from 'node:timers/promises';
import type { TestRunnerConfig } from '@storybook/test-runner';
import type { Page } from 'playwright';
import type { Story } from '../addon/trace/events';
import type { Trace } from '../addon/trace/trace';
import type { ActTimelineOptions } from '../addon/hosts/storybook/headless/options';
import { conclude, type Conclusion } from '../addon/hosts/storybook/headless/conclude';
import { currentRun } from './current-run';
import { unobservedTrace, fetchTrace } from '../addon/hosts/storybook/headless/fetch-trace';
import { isNavigation, traceOfLostPage } from './lost-page';
import { previewReady } from './preview-ready';
import { readOptions } from '../addon/hosts/storybook/headless/read-options';

/** How long the page of a test that has already failed gets to hand over what it has. */
const LAST_CHANCE_MS = 5000;

// The reason itself stays out of the trace: it has not been redacted.
const FAILED_ELSEWHERE = "The test-runner or one of the project's hooks failed it. The runner's log has the reason.";

const UNRESPONSIVE = {
  reason: 'The page did not answer after the test had ended.',
  fix: 'Look for an endless loop in the story.',
};

/** An error that Jest prints without a stack and a code frame, which would show only this file. */
const plainError = (message: string): Error => Object.assign(new Error(message), { stack: message });

const storyOf = ({ id, title, name }: Story): Story => ({ id, title, name });

/** See `actTimelineHooks`. Jest calls this anew for each file of stories, and runs that file's stories in turn. */
export function createHooks(options: ActTimelineOptions): TestRunnerConfig {
  const settings = readOptions(options);
  const run = currentRun(settings.directory);
  const { preRender, postRender, preVisit = preRender, postVisit = postRender, ...others } = options;
  const attempts = new Map<string, number>();
  const navigated = new Set<string>();
  const abandoned = new Set<string>();
  const reported = new Set<string>();
  /** The story whose trace has not been written yet. */
  let owed: { page: Page; story: Story } | undefined;
  /** Messages to add to the running test's failure. Absent when `setup` has not run. */
  let addenda: string[] | undefined;

  function finish(page: Page, trace: Trace, failure?: string): Conclusion {
    const attempt = (attempts.get(trace.story.id) ?? 0) + 1;
    attempts.set(trace.story.id, attempt);
    const browser = page.context().browser()?.browserType().name();
    const status = failure && trace.events.length === 0 ? 'failed' : trace.status;
    const conclusion = conclude({ ...trace, status }, settings, run, {
      browser: browser === 'chromium' ? undefined : browser,
      attempt: attempt > 1 ? attempt : undefined,
      failure,
    });
    if (conclusion.failed || failure || trace.unobserved.length === 0 || trace.findings.length > 0) return conclusion;
    // Whatever prevents observing one story prevents it for all of them, so it is reported once for each file.
    const reasons = JSON.stringify([trace.unobserved, trace.policy]);
    if (reported.has(reasons)) return { failed: false, message: '' };
    reported.add(reasons);
    return conclusion;
  }

  function tell(message: string, besideFailure: boolean): void {
    if (message === '') return;
    if (besideFailure && addenda) addenda.push(message);
    else console.log(message);
  }

  /** The runner skips `postVisit` when Jest's timeout ends a test, or an earlier hook throws. */
  async function rescue({ page, story }: NonNullable<typeof owed>): Promise<void> {
    abandoned.add(story.id);
    const trace = await Promise.race([
      fetchTrace(page, story, { snapshots: settings.snapshots, now: true }).catch(() => undefined),
      sleep(LAST_CHANCE_MS, undefined, { ref: false }),
    ]);
    if (trace === 'disabled') return;
    const failure = 'The test ended before the story did: it timed out, or its page was lost.';
    tell(finish(page, trace ?? unobservedTrace(story, UNRESPONSIVE), failure).message, true);
  }

  return {
    ...Object.fromEntries(Object.entries(others).filter(([key]) => !/^(outputDir|baseline|snapshots)$/.test(key))),

    setup() {
      const { afterEach } = globalThis as { afterEach?: (hook: () => Promise<void>, timeout: number) => void };
      if (afterEach) addenda = [];
      // Jest prints an error from here below the test's own error, which therefore stays unchanged.
      afterEach?.(async () => {
        const unfinished = owed;
        owed = undefined;
        if (unfinished) await rescue(unfinished);
        const messages = addenda!.splice(0);
        if (messages.length > 0) throw plainError(messages.join('\n\n'));
      }, 4 * LAST_CHANCE_MS);
      return options.setup?.();
    },

    async preVisit(page, context) {
      abandoned.delete(context.id);
      owed = { page, story: storyOf(context) };
      await previewReady(page);
      await preVisit?.(page, context);
    },

    async postVisit(page, context) {
      const story = storyOf(context);
      if (abandoned.has(story.id)) return postVisit?.(page, context);
      // Side by side, so that the user's hook sees the page at the moment it would without the addon.
      const [fetched, own] = await Promise.allSettled([
        fetchTrace(page, story, { snapshots: settings.snapshots }),
        (async () => postVisit?.(page, context))(),
      ]);
      if (abandoned.has(story.id)) return;
      const alreadyFailing = Boolean(context.hasFailure) || own.status === 'rejected';
      if (fetched.status === 'rejected' && isNavigation(fetched.reason) && !navigated.has(story.id)) {
        navigated.add(story.id);
        // A dev server reloads the page when it finds a new dependency, and the runner then tries again.
        if (!alreadyFailing) throw fetched.reason;
      }
      const trace = fetched.status === 'fulfilled' ? fetched.value : await traceOfLostPage(story, fetched.reason);
      if (abandoned.has(story.id)) return;
      owed = undefined;

      if (trace !== 'disabled') {
        const { failed, message } = finish(page, trace, alreadyFailing ? FAILED_ELSEWHERE : undefined);
        if (failed && !alreadyFailing) throw plainError(message);
        // The runner retries after a navigation, and an addendum would fail that second try.
        tell(message, alreadyFailing && !(own.status === 'rejected' && isNavigation(own.reason)));
      }
      if (own.status === 'rejected') throw own.reason;
    },
  };
}
