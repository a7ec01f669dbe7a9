import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent, userEvent } from '@storybook/test';
import { act, timeline } from 'storybook-addon-act-timeline/test';
import { Counter } from '../../components/Counter';
import { DelayedCounter } from '../../components/DelayedCounter';
import { longTimeouts } from '../long-timeouts';
import { verdictsOf } from '../verdicts';

/** Render and events bring their own `act`, and a wait needs React to be free to render. More `act` only does harm. */
const meta = {
  title: 'Pitfalls/04 Act around everything',
  component: Counter,
  beforeEach: longTimeouts,
} satisfies Meta<typeof Counter>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The scope spans the whole render, for which Storybook opens one of its own anyway. */
export const MistakeAroundRender: Story = {
  parameters: { actTimeline: { expect: ['needless-act'] } },
  play: async ({ canvas, mount }) => {
    await act(() => mount());

    await expect(canvas.getByText('Count: 0')).toBeVisible();
    await expect(timeline.updates({ type: 'root' })).toMatchObject([{ verdict: 'act' }]);
  },
};

/** Each event of the click has a scope already. The outer one only puts off the commit until it closes. */
export const MistakeAroundUserEvent: Story = {
  parameters: { actTimeline: { expect: ['needless-act'] } },
  play: async ({ canvas }) => {
    await act(() => userEvent.click(canvas.getByRole('button', { name: 'Add one' })));

    await expect(canvas.getByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('Counter')).toEqual(['act']);
  },
};

/** The update comes in time, but its commit waits for the scope to close, and the scope for `findByText`. */
export const MistakeAroundFindBy: Story = {
  parameters: { actTimeline: { expect: ['needless-act'] } },
  render: () => <DelayedCounter />,
  play: async ({ canvas }) => {
    fireEvent.click(canvas.getByRole('button', { name: 'Add one' }));
    await act(async () => {
      await expect(canvas.findByText('Count: 1', {}, { timeout: 300 })).rejects.toMatchObject({
        message: expect.stringContaining('Unable to find'),
      });
    });

    await expect(canvas.getByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('DelayedCounter')).toEqual(['act']);
  },
};

/** Render, event and wait, and no `act` of the story's own. The commit follows the `awaited` update at once. */
export const Fixed: Story = {
  render: () => <DelayedCounter />,
  play: async ({ canvas, mount }) => {
    await mount();
    await userEvent.click(canvas.getByRole('button', { name: 'Add one' }));

    await expect(await canvas.findByText('Count: 1')).toBeVisible();
    await expect(verdictsOf('DelayedCounter')).toEqual(['awaited']);
  },
};
