import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { clock } from 'storybook-addon-act-timeline/test';
import { DelayedList } from '../../components/DelayedList';
import { expectAwaited, verdictsOf } from '../verdicts';

/** Three seconds is longer than a wait allows by default. Allow more, or skip the time. */
const meta = { title: 'Components/DelayedList', component: DelayedList } satisfies Meta<typeof DelayedList>;
export default meta;
type Story = StoryObj<typeof meta>;

/** The timeout is the third argument of `findBy*`. The wait and the timer run side by side for three real seconds. */
export const RaisedTimeout: Story = {
  tags: ['flow'],
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('Compass', {}, { timeout: 10_000 })).toBeVisible();
    await expectAwaited('DelayedList');
  },
};

/** The same timer, in milliseconds. It starts on mount, so the clock is installed before the render. */
export const OnTheVirtualClock: Story = {
  beforeEach: () => void clock.install(),
  play: async ({ canvas }) => {
    await clock.advance(2999);
    await expect(canvas.getByText('Preparing the list…')).toBeVisible();

    await clock.advance(1);
    await expect(canvas.getAllByRole('listitem')).toHaveLength(3);
    await expect(verdictsOf('DelayedList')).toEqual(['act']);
  },
};
