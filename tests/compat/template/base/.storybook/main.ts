export default {
  stories: ['../src/**/*.mdx', '../src/**/*.stories.tsx', '../oracle/*.stories.tsx'],
  addons: ['@storybook/addon-docs', 'storybook-addon-act-timeline'],
  framework: '@storybook/react-vite',
  staticDirs: ['../public'],
  core: { disableTelemetry: true, disableWhatsNewNotifications: true },
};
