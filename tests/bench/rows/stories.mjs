import { againstReleased, atMost, compare, field, interleave } from '../samples.mjs';
import { timeTestStorybook } from '../test-storybook.mjs';

const SOUND = ['posts', 'profile', 'typing', '--includeTags', 'sound'];

/** Sound stories through `test-storybook`, against no addon and against Playwright's tracing. */
export async function stories(bench) {
  const samples = await interleave(['bare', 'addon', 'released', 'tracing'], bench.rounds ?? 5, (side) =>
    timeTestStorybook(bench, side, 18, SOUND),
  );
  const [command, tests] = [field(samples, 'command'), field(samples, 'tests')];
  return [
    atMost(1.15, compare('the whole command', command.addon, command.bare, 's')),
    compare('the whole command, Playwright tracing', command.tracing, command.bare, 's'),
    atMost(1.05, compare('its tests alone', tests.addon, tests.bare, 's')),
    compare('its tests alone, Playwright tracing', tests.tracing, tests.bare, 's'),
    againstReleased('the whole command', command, 's'),
    againstReleased('its tests alone', tests, 's'),
  ];
}
