import { mocks } from './mocks';

export default { ...mocks, parameters: { actTimeline: { test: 'error', settle: 5000 } } };
