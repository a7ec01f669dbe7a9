export { managerEntries, previewHead, viteFinal, webpackFinal } from './hosts/storybook/preset/preset';
