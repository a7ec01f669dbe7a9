import { installRecorder } from './hosts/storybook/preview/probes';

installRecorder();
