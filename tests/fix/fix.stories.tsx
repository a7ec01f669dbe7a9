import { expect, fireEvent, userEvent } from '@storybook/test';
import { DelayedCounter } from '../../components/DelayedCounter';

export default { title: 'Fix', component: DelayedCounter };

export const EndsEarly = {
  play: async ({ canvas }) => {
    await fireEvent.click(canvas.getByRole('button'));
    await expect(canvas.getByRole('button')).toBeEnabled();
  },
};

export const NotAwaited = {
  async play({ canvas }) {
    await userEvent.click(canvas.getByRole('button'));
    canvas.findByText('Count: 1');
  },
};
