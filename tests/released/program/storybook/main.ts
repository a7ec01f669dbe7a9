// All that `test-storybook` reads of a Storybook's configuration. The fixtures' Storybook serves these stories.
export default { stories: ['../*.stories.tsx'], core: { disableTelemetry: true } };
