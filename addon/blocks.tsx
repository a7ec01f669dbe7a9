export { AsyncFlow } from './storybook/AsyncFlow';
