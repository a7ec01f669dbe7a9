// A setup file. It writes down React's own warnings, by test, and keeps them off the terminal.
const { appendFileSync } = require('node:fs');

if (typeof document !== 'undefined') {
  console.error = (message) => {
    if (!/inside a test,? .*not wrapped in act/.test(message)) return;
    const state = (globalThis.expect ?? globalThis[Symbol.for('expect-global')]).getState();
    // Loading @storybook/test takes the name out of Vitest's `expect`.
    const currentTestName = state.currentTestName ?? globalThis.__vitest_worker__?.current?.name ?? '';
    appendFileSync('warnings.log', `${currentTestName.replaceAll(' > ', ' ')}\n`);
  };
}
