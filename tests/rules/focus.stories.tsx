// Updates in a library that the story's own call set off.
import TextField from '@mui/material/TextField';
import Tooltip from '@mui/material/Tooltip';
import { userEvent } from '@storybook/test';
import { act } from 'storybook-addon-act-timeline/test';
import { Delayed, LONG_TIMEOUT } from './parts';

export default { title: 'Rules/Focus', render: () => <TextField label="Pier" defaultValue="7" /> };

export const FromPlay = { play: ({ canvas }) => canvas.getByLabelText('Pier').focus() };

export const SelectsText = { play: ({ canvas }) => canvas.getByLabelText('Pier').select() };

/** user-event puts a `focus` of its own on elements. */
export const AfterUserEvent = {
  async play({ canvas, canvasElement }) {
    await userEvent.click(canvasElement);
    canvas.getByLabelText('Pier').focus();
  },
};

export const AfterAWait = {
  render: () => [<TextField key="field" label="Pier" />, <Delayed key="delayed" ms={200} />],
  async play({ canvas }) {
    await canvas.findByText('Ready', {}, LONG_TIMEOUT);
    canvas.getByLabelText('Pier').focus();
  },
};

export const OpensTooltipLater = {
  render: () => (
    <Tooltip title="Where the ferry leaves" enterDelay={100} enterNextDelay={100}>
      <input aria-label="Pier" />
    </Tooltip>
  ),
  parameters: { actTimeline: { settle: 2_000 } },
  play: ({ canvas }) => act(() => canvas.getByLabelText('Pier').focus()),
};

/** The tooltip opens inside act. Its transition begins after that render, and ends later. */
export const EndsTransitionLater = {
  ...OpensTooltipLater,
  render: () => (
    <Tooltip title="Where the ferry leaves" enterDelay={0} slotProps={{ transition: { timeout: 200 } }}>
      <input aria-label="Pier" />
    </Tooltip>
  ),
};

export const InsideAct = { play: ({ canvas }) => act(() => canvas.getByLabelText('Pier').focus()) };
