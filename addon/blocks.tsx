export { AsyncFlow } from './hosts/storybook/docs/AsyncFlow';
