// The test-runner reads this only to find the stories, which are served from the catalogue's own build.
export default {
  framework: '@storybook/react-vite',
  stories: ['../../stories/**/*.stories.tsx'],
  core: { disableTelemetry: true },
};
