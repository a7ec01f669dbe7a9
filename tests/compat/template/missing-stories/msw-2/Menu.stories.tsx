import type { Meta, StoryObj } from '@storybook/react-vite';
import { http, HttpResponse } from 'msw';
import { Menu } from './parts';

const handlers = [
  http.get('*/api/dishes', () => HttpResponse.json({ items: ['Soup'], total: 1 })),
  http.get('*/api/wines', () => HttpResponse.json({ items: ['Port'], total: 1 })),
];

const meta = { title: 'Missing/Menu', component: Menu, parameters: { msw: { handlers } } } satisfies Meta<typeof Menu>;
export default meta;

export const Full: StoryObj<typeof meta> = {
  async play({ canvas }) {
    await canvas.findByText('Soup');
    await canvas.findByText('Port');
  },
};
