import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { clock } from 'storybook-addon-act-timeline/test';
import { DelayedList } from '../../components/DelayedList';
import { verdictsOf } from '../verdicts';

/** A wait gives up after 1 s unless told otherwise. This list takes 3 s. */
const meta = { title: 'Pitfalls/10 Default timeout', component: DelayedList } satisfies Meta<typeof DelayedList>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The wait rejects a third of the way along the timer. The items come two seconds later, `late`. */
export const Mistake: Story = {
  parameters: { actTimeline: { expect: ['late-update'], settle: 8000 } },
  play: async ({ canvas }) => {
    await expect(canvas.findByText('Compass')).rejects.toMatchObject({
      message: expect.stringContaining('Unable to find'),
    });
    await expect(verdictsOf('DelayedList')).toEqual([]);
  },
};

/** A longer timeout would do. The virtual clock does it without the three seconds. */
export const Fixed: Story = {
  beforeEach: () => void clock.install(),
  play: async ({ canvas }) => {
    await clock.advance(3000);

    await expect(canvas.getByText('Compass')).toBeVisible();
    await expect(verdictsOf('DelayedList')).toEqual(['act']);
  },
};
