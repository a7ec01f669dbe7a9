import { http, HttpResponse } from 'msw';
import preview from '../../.storybook/preview';
import { Menu } from './parts';

const meta = preview.meta({ title: 'Missing/Menu', component: Menu });

export const Full = meta.story({
  beforeEach({ msw }) {
    msw.use(
      http.get('*/api/dishes', () => HttpResponse.json({ items: ['Soup'], total: 1 })),
      http.get('*/api/wines', () => HttpResponse.json({ items: ['Port'], total: 1 })),
    );
  },
  async play({ canvas }) {
    await canvas.findByText('Soup');
    await canvas.findByText('Port');
  },
});
