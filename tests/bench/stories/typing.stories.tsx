import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { longTimeouts } from '../../../stories/long-timeouts';
import { students } from '../../../stories/server/handlers';
import { Lookup } from './Lookup';

export default {
  title: 'Sound/Typing',
  tags: ['sound'],
  component: Lookup,
  args: { pause: 150 },
  parameters: { msw: { handlers: [students] } },
  beforeEach: longTimeouts,
} satisfies Meta;

const typing = (text: string, found: number): StoryObj => ({
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Name'), text);
    await expect(await canvas.findByText(`${found} found`)).toBeVisible();
  },
});

export const GivenName = typing('Ada', 2);
export const FamilyName = typing('Park', 1);
export const FullName = typing('Ada Park', 1);
export const Corrected = typing('Adx{Backspace}a', 2);
export const Nobody = typing('Zed', 0);
export const Sentence = typing('nobody has a name as long as this', 0);
