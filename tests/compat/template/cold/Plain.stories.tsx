import { Saver } from '../src/Saver';

export default { title: 'Plain', component: Saver };

export const Sleeps = {
  async play({ canvas }) {
    canvas.getByRole('button').click();

    await new Promise((resolve) => setTimeout(resolve, 900));
    canvas.getByText('Saved');
  },
};

export const Still = {};
