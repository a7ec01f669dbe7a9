const BROKEN = 'await import(__STORYBOOK_MODULE_TEST__)';
/** Just as long, so that the source map stays true. */
const FIXED = 'await       (__STORYBOOK_MODULE_TEST__)';

/**
 * Storybook 9's Vite builder turns the renderer's import of the test module into one that throws. Testing Library's
 * events then miss `act`, as they do not in Vitest or in other versions, and each would look like the story's fault.
 */
export const testImport = {
  name: 'act-timeline:test-import',
  enforce: 'post',
  transform: (code: string): { code: string; map: null } | null =>
    code.includes(BROKEN) ? { code: code.replaceAll(BROKEN, FIXED), map: null } : null,
};
