import type { Trace } from '../trace/trace';

/** How the host's tests are written, for advice that can be pasted into them. */
export interface Idiom {
  /** The module that has `expect`, `waitFor` and `within`. */
  testModule: string;
  /** The test's file, for advice on a test that has no step to point at. */
  file?: string;
}

export const STORY_IDIOM: Idiom = { testModule: 'storybook/test' };

/** The words of a message that differ between a story and a Jest or Vitest test. */
interface Words {
  story: string;
  play: string;
  /** What has the queries. */
  canvas: string;
  /** Whose `act` sets React's act flag. */
  act: string;
  installClock: string;
  advance(ms: number | ''): string;
}

const STORY_WORDS: Words = {
  story: 'story',
  play: 'the play function',
  canvas: 'canvas',
  act: "this addon's act",
  installClock: 'clock.install()',
  advance: (ms) => `${ms === '' ? '' : 'await '}clock.advance(${ms})`,
};

const testWords = (api: string): Words => ({
  story: 'test',
  play: 'the test',
  canvas: 'screen',
  act: "Testing Library's act",
  installClock: `${api}.useFakeTimers()`,
  advance: (ms) => (ms === '' ? `${api}.advanceTimersByTime()` : `act(() => ${api}.advanceTimersByTime(${ms}))`),
});

export const wordsOf = ({ runner }: Pick<Trace, 'runner'>): Words =>
  runner ? testWords(runner === 'jest' ? 'jest' : 'vi') : STORY_WORDS;

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
