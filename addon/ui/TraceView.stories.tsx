import type { Meta, StoryObj } from '@storybook/react';
import { crowd } from './samples/crowd';
import { sample, SEARCH } from './samples/search';
import { Theme } from './Theme';
import { TraceView } from './TraceView';

const meta = {
  title: 'Views/TraceView',
  component: TraceView,
  args: { trace: SEARCH },
  parameters: { layout: 'fullscreen', actTimeline: { disable: true } },
  decorators: (Story, { parameters: { mode, width, height = '100vh' } }) => (
    <Theme mode={mode}>
      <div style={{ width, ['--atl-height' as string]: height }}>
        <Story />
      </div>
    </Theme>
  ),
} satisfies Meta<typeof TraceView>;

export default meta;
type Story = StoryObj<typeof meta>;

const sound = SEARCH.events.slice(0, 16);

export const Light: Story = {};
export const Dark: Story = { parameters: { mode: 'dark' } };
export const Low: Story = { args: { trace: { ...SEARCH, snapshots: undefined } }, parameters: { height: '260px' } };
export const Narrow: Story = { args: Low.args, parameters: { width: 400 } };
export const Clean: Story = { args: { trace: sample(sound) } };
export const Marked: Story = { args: { marked: [17, 20] } };

export const Unobserved: Story = {
  args: {
    trace: sample([], {
      unobserved: [{ reason: 'Verdicts are unavailable on production React.', fix: 'Build with development React.' }],
    }),
  },
};

export const Notices: Story = {
  args: {
    trace: sample(sound, {
      status: 'failed',
      cut: 1200,
      pending: [14],
      policy: { test: 'error', mistakes: ['Unknown key `setle`. Did you mean `settle`?'] },
      explanation: { message: 'findByText gave up at 1,000 ms; a 300 ms timer was still pending.', events: [15, 14] },
    }),
  },
};

export const Experiment: Story = { args: { trace: sample(sound, { experiment: 'The network mode is slow.' }) } };

// These traces are built during render, because Storybook would serialise them if they were args.
export const FewEvents: Story = { render: () => <TraceView trace={crowd(500, 20)} /> };
export const ManyEvents: Story = { render: () => <TraceView trace={crowd(50_000, 20)} /> };
export const ManyLanes: Story = { render: () => <TraceView trace={crowd(50_000, 5000)} /> };
