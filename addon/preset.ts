export {
  experimental_serverChannel,
  managerEntries,
  previewHead,
  viteFinal,
  webpackFinal,
} from './hosts/storybook/preset/preset';
