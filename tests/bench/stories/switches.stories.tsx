import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent } from '@storybook/test';
import { http, HttpResponse } from 'msw';
import { longTimeouts } from '../../../stories/long-timeouts';
import { Lookup } from './Lookup';

export default {
  title: 'Switches',
  component: Lookup,
  args: { pause: 0 },
  parameters: { msw: { handlers: [http.get('/api/students', () => HttpResponse.json(['Ada Park']))] } },
  beforeEach: longTimeouts,
} satisfies Meta;

export const Even: StoryObj = {
  play: async ({ canvas }) => {
    await fireEvent.change(canvas.getByLabelText('Name'), { target: { value: 'Ada' } });
    await expect(await canvas.findByText('1 found')).toBeVisible();
  },
};
export const Odd: StoryObj = { ...Even };
