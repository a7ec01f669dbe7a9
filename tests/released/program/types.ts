// Compiled against the built declarations.
import type {
  ActTimelineParameters,
  Finding,
  RequestEvent,
  Trace,
  TraceEvent,
  UpdateEvent,
  Verdict,
} from 'storybook-addon-act-timeline';
import { timeline } from 'storybook-addon-act-timeline/test';
import type { ActTimelineOptions } from 'storybook-addon-act-timeline/test-runner';

export const options: ActTimelineOptions = { outputDir: 'out', baseline: 'accepted.json', snapshots: 'all' };

export const parameters: ActTimelineParameters = {
  test: 'error',
  rules: { 'slow-wait': 'off' },
  expect: ['late-update'],
  ignore: ['Ripple', /vendor/],
  settle: 100,
  disable: false,
  schedule: 'v1',
};

// @ts-expect-error There is no such rule.
export const misspelt: ActTimelineParameters = { expect: ['late'] };

const isUpdate = (event: TraceEvent): event is UpdateEvent => event.kind === 'update';

export const verdicts = ({ events }: Trace): Verdict[] => events.filter(isUpdate).map(({ verdict }) => verdict);
export const lines = (findings: Finding[]): (number | undefined)[] => findings.map(({ source }) => source?.line);
export const requests = (): RequestEvent[] => timeline.events('request');

// @ts-expect-error A trace is typed to its leaves.
export const status: Trace['status'] = 'green';
