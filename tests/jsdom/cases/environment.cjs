// Jest's jsdom environment hides the globals that MSW needs.
const { TestEnvironment } = require('jest-environment-jsdom');

const NODES =
  `fetch Request Response Headers FormData TextEncoder TextDecoder ReadableStream WritableStream TransformStream
  BroadcastChannel AbortController AbortSignal structuredClone URL URLSearchParams`.split(/\s+/);

module.exports = class extends TestEnvironment {
  constructor(...args) {
    super(...args);
    this.customExportConditions = ['node'];
    for (const name of NODES) this.global[name] = globalThis[name];
  }
};
