/** How the host's tests are written, for advice that can be pasted into them. */
export interface Idiom {
  /** The module that has `expect`, `waitFor` and `within`. */
  testModule: string;
  /** The test's file, for advice on a test that has no step to point at. */
  file?: string;
}

export const STORY_IDIOM: Idiom = { testModule: 'storybook/test' };
