// Vitest runs this in the browser before each file of stories.
import * as annotations from 'storybook-addon-act-timeline/preview';
import { afterAll, afterEach, beforeAll, beforeEach } from 'vitest';
import { addAnnotations } from './annotations';
import { StoryTest, type TestContext } from './story-test';
import type { Commands } from './protocol';

// Without a browser there is no recorder, and importing the commands throws.
if ('__vitest_browser__' in globalThis) {
  // @ts-expect-error The project's Vitest has this module, or the plugin names the one that it has instead.
  const { commands } = (await import('vitest/browser')) as { commands: Commands };
  const options = await commands.actTimelineBegin();
  const tests: StoryTest[] = [];

  beforeAll(() => addAnnotations(annotations));
  beforeEach((context) => void tests.push(new StoryTest(context as TestContext)));
  // The timeout allows for the longest settle window, plus time to load source maps.
  afterEach(() => tests.at(-1)?.conclude(commands, options), 90_000);
  afterAll(async () => void (await Promise.all(tests.splice(0).map(({ storing }) => storing))), 90_000);
}
