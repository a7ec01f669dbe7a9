import type { StoryObj } from '@storybook/react-vite';
import { spyOn } from 'storybook/test';
import { Cellar, cellar } from './parts';

export default { title: 'Missing/Cellar', component: Cellar };

export const Full: StoryObj = {
  beforeEach() {
    spyOn(cellar, 'bottles').mockResolvedValue(['Port']);
  },
  async play({ canvas }) {
    await canvas.findByText('Port');
  },
};
