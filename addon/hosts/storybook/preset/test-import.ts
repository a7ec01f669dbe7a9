const BROKEN = 'await import(__STORYBOOK_MODULE_TEST__)';
/** Padded to the same length, so that the source map stays correct. */
const FIXED = 'await       (__STORYBOOK_MODULE_TEST__)';

/**
 * Storybook 9's Vite builder turns the renderer's import of the test module into an import that throws. Testing
 * Library's events are then not wrapped in `act`, unlike in Vitest or other versions, and the story would be blamed.
 */
export const testImport = {
  name: 'act-timeline:test-import',
  enforce: 'post',
  transform: (code: string): { code: string; map: null } | null =>
    code.includes(BROKEN) ? { code: code.replaceAll(BROKEN, FIXED), map: null } : null,
};
