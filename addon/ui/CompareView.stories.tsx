import type { Meta, StoryObj } from '@storybook/react';
import type { TraceEvent } from '../trace/events';
import { CompareView } from './CompareView';
import { sample, SEARCH } from './samples/search';
import { Theme } from './Theme';

const meta = {
  title: 'Views/CompareView',
  component: CompareView,
  args: { left: SEARCH, right: SEARCH, names: ['Red run', 'Green run'] },
  parameters: { layout: 'fullscreen', actTimeline: { disable: true } },
  decorators: (Story) => (
    <Theme>
      <Story />
    </Theme>
  ),
} satisfies Meta<typeof CompareView>;

export default meta;
type Story = StoryObj<typeof meta>;

const changed = (id: number, change: object) =>
  sample(SEARCH.events.map((event) => (event.id === id ? ({ ...event, ...change } as TraceEvent) : event)));

export const Same: Story = {};
export const Verdict: Story = { args: { right: changed(20, { verdict: 'awaited' }) } };
export const Order: Story = { args: { right: changed(23, { end: 1290 }) } };
