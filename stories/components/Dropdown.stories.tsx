import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent, waitFor } from '@storybook/test';
import { timeline } from 'storybook-addon-act-timeline/test';
import { Dropdown } from '../../components/Dropdown';
import { longTimeouts } from '../long-timeouts';

/** The test holds no promise for an animation, and no new element marks its end. So it polls. */
const meta = { title: 'Components/Dropdown', component: Dropdown, beforeEach: longTimeouts } satisfies Meta<
  typeof Dropdown
>;
export default meta;
type Story = StoryObj<typeof meta>;

/** Five frames, each with an `awaited` update. A wait for `toBeVisible` would end at the first and leave four `late`. */
export const Opens: Story = {
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByRole('button', { name: 'Sails', expanded: false }));

    await waitFor(() => expect(canvas.getByRole('list')).toHaveStyle({ opacity: '1' }));
    await expect(canvas.getByRole('button', { name: 'Sails', expanded: true })).toBeVisible();
    await expect(timeline.updates({ component: 'Dropdown', verdict: 'awaited' })).toHaveLength(5);
  },
};

/** Closing takes no frames. Its updates are inside the `act` of the click, so nothing needs polling. */
export const Closes: Story = {
  play: async ({ canvas, context }) => {
    await Opens.play!(context);
    await userEvent.click(canvas.getByRole('button', { name: 'Sails' }));

    await expect(canvas.queryByRole('list')).not.toBeInTheDocument();
    await expect(timeline.updates({ component: 'Dropdown' }).at(-1)).toMatchObject({ verdict: 'act' });
  },
};
