import type { Meta, StoryObj } from '@storybook/react';
import { fn, userEvent, within } from '@storybook/test';
import axios from 'axios';
import { http, HttpResponse } from 'msw';
import { CarelessForm, FirstDish, LooksEmpty, Sound, StaysLoading } from '../jsdom/cases/failures/app';

const meta: Meta = {
  title: 'Failures',
  parameters: { msw: { handlers: [http.get('/api/dishes', () => HttpResponse.json({ dishes: ['Soup'], total: 1 }))] } },
};
export default meta;

async function byFetch() {
  const response = await fetch('/api/dishes');
  if (!response.ok) throw new Error(`Status ${response.status}`);
  return (await response.json()).dishes;
}
const byAxios = async () => (await axios.get('/api/dishes')).data.dishes;

export const HasEveryState: StoryObj = { render: () => <Sound load={byFetch} /> };
export const Request: StoryObj = { render: () => <LooksEmpty load={byFetch} /> };
export const Xhr: StoryObj = { render: () => <FirstDish load={byAxios} /> };

export const SoundArg: StoryObj<typeof Sound> = {
  args: { load: async () => ['Soup'] },
  render: (args) => <Sound {...args} />,
};

export const Arg: StoryObj<typeof StaysLoading> = {
  args: { load: async () => ['Soup'] },
  render: (args) => <StaysLoading {...args} />,
  async play({ canvasElement }) {
    await within(canvasElement).findByText('Soup', {}, { timeout: 60_000 });
  },
};

export const Form: StoryObj<typeof CarelessForm> = {
  args: { save: fn(async () => {}) },
  parameters: { actTimeline: { rules: { 'no-loading-state': 'off', 'double-submit': 'error' } } },
  render: (args) => <CarelessForm {...args} />,
  async play({ canvasElement }) {
    await userEvent.click(within(canvasElement).getByText('Order'));
    await within(canvasElement).findByText('Ordered');
  },
};
