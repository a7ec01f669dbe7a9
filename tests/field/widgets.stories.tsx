import Button from '@mui/material/Button';
import Dialog from '@mui/material/Dialog';
import * as Select from '@radix-ui/react-select';
import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent, userEvent, waitFor, within } from '@storybook/test';
import { useState } from 'react';
import { act, settled } from 'storybook-addon-act-timeline/test';
import { LONG_TIMEOUT } from './api';

export default { title: 'Field/Widgets' } satisfies Meta;

const page = () => within(document.body);

export const Ripple: StoryObj = {
  render: () => <Button>Save</Button>,
  play: ({ canvas }) => void fireEvent.mouseDown(canvas.getByRole('button')),
};

export const RippleFixed: StoryObj = {
  render: Ripple.render,
  play: ({ canvas }) => act(async () => void fireEvent.mouseDown(canvas.getByRole('button'))),
};

/** Its closing lasts until the story ends the animation, so that no machine is too slow to see it. */
const CLOSING = `
  @keyframes close { to { opacity: 0 } }
  [role='listbox'][data-state='closed'] { animation: close 600s }
`;

function Order() {
  const [sent, setSent] = useState(false);
  return (
    <>
      <style>{CLOSING}</style>
      <Select.Root>
        <Select.Trigger aria-label="Fruit">
          <Select.Value placeholder="Choose" />
        </Select.Trigger>
        <Select.Portal>
          <Select.Content position="popper">
            <Select.Viewport>
              <Select.Item value="pear">
                <Select.ItemText>Pear</Select.ItemText>
              </Select.Item>
            </Select.Viewport>
          </Select.Content>
        </Select.Portal>
      </Select.Root>
      <button onClick={() => setSent(true)}>{sent ? 'Sent' : 'Send'}</button>
    </>
  );
}

async function choosePear() {
  await userEvent.click(page().getByRole('combobox'));
  await userEvent.click(await page().findByRole('option', {}, LONG_TIMEOUT));
}

export const SelectCloses: StoryObj = {
  render: () => <Order />,
  play: async ({ canvas }) => {
    await choosePear();
    await userEvent.click(canvas.getByText('Send'));
  },
};

export const SelectClosesFixed: StoryObj = {
  render: () => <Order />,
  play: async ({ canvas }) => {
    await choosePear();
    document.getAnimations().forEach((animation) => animation.finish());
    await waitFor(() => expect(page().queryByRole('listbox')).toBeNull(), LONG_TIMEOUT);
    await userEvent.click(canvas.getByText('Send'));
    await expect(canvas.getByText('Sent')).toBeVisible();
  },
};

function Welcome({ wait }: { wait: string }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <style>{`.MuiDialog-container { transition-delay: ${wait} !important }`}</style>
      <button onClick={() => setOpen(true)}>Open</button>
      <Dialog open={open}>Welcome</Dialog>
    </>
  );
}

export const FadesIn: StoryObj = {
  // Stays on the first frame of the fade, which a fast machine is still on when it asserts.
  render: () => <Welcome wait="600s" />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByText('Open'));
    await expect(await page().findByText('Welcome', {}, LONG_TIMEOUT)).toBeVisible();
  },
};

export const FadesInFixed: StoryObj = {
  render: () => <Welcome wait="0s" />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByText('Open'));
    await waitFor(() => expect(page().getByText('Welcome')).toBeVisible(), LONG_TIMEOUT);
    await settled(LONG_TIMEOUT);
  },
};
