// A setup file. It writes down React's own warnings, by test, and keeps them off the terminal.
const { appendFileSync } = require('node:fs');

if (typeof document !== 'undefined') {
  console.error = (message) => {
    if (!/inside a test,? .*not wrapped in act/.test(message)) return;
    const { currentTestName = '' } = (globalThis.expect ?? globalThis[Symbol.for('expect-global')]).getState();
    appendFileSync('warnings.log', `${currentTestName.replaceAll(' > ', ' ')}\n`);
  };
}
