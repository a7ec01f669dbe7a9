import type { Meta, StoryObj } from '@storybook/react-vite';
import { act, clock, network, settled, timeline } from 'storybook-addon-act-timeline/test';
import { expect, fireEvent, userEvent, waitFor } from 'storybook/test';
import { Kinds, store } from './Kinds';
import { Profile } from './Profile';
import { Saver } from './Saver';
import { Ticker } from './Ticker';

export default { title: 'Sound' } satisfies Meta;

const patient = { timeout: 30_000 };

export const Fetches: StoryObj = {
  render: () => <Profile />,
  async play({ canvas }) {
    await expect(await canvas.findByRole('heading', {}, patient)).toHaveTextContent('Ada Park');
  },
};

export const Clicks: StoryObj = {
  render: () => <Saver />,
  async play({ canvas, step }) {
    await step('save', () => userEvent.click(canvas.getByRole('button')));
    await waitFor(() => expect(canvas.getByText('Saved')).toBeVisible(), patient);
  },
};

export const ContextUserEvent: StoryObj = {
  render: () => <Saver />,
  async play(context) {
    // Storybook 8 has none on the context.
    const user = (context as { userEvent?: Pick<typeof userEvent, 'click'> }).userEvent ?? userEvent.setup();
    await user.click(context.canvas.getByRole('button'));
    await context.canvas.findByText('Saved', {}, patient);
  },
};

export const MountsInPlay: StoryObj = {
  async play({ mount, canvas }) {
    await mount(<Saver />);
    await fireEvent.click(canvas.getByRole('button'));
    await canvas.findByText('Saved', {}, patient);
  },
};

export const WithoutPlay: StoryObj = { render: () => <Profile /> };

export const EveryKind: StoryObj = {
  render: () => <Kinds />,
  async play({ canvas }) {
    for (const name of ['Class', 'Reducer', 'Transition']) await userEvent.click(canvas.getByText(name));
    await act(() => store.raise());
  },
};

export const Clock: StoryObj = {
  render: () => <Saver delay={3_600_000} />,
  async play({ canvas }) {
    clock.install();
    await fireEvent.click(canvas.getByRole('button'));
    await clock.advance(3_600_000);
    await expect(canvas.getByText('Saved')).toBeVisible();
    await expect(timeline.updates({ component: 'Saver', verdict: 'act' })).toHaveLength(2);
  },
};

let held: ReturnType<typeof network.hold>;

export const Hold: StoryObj = {
  render: () => <Profile />,
  beforeEach() {
    held = network.hold('GET /api/user.json');
  },
  async play({ canvas }) {
    await settled();
    await expect(canvas.getByRole('status')).toBeVisible();
    await held.release();
    await expect(canvas.getByRole('heading')).toBeVisible();
    await expect(network.requests('/api/user.json')).toMatchObject([{ method: 'GET', status: 200 }]);
  },
};

export const Ticking: StoryObj = { render: () => <Ticker /> };

/** Follows a story whose interval still runs, and loads for many of its ticks. */
export const AfterTicking: StoryObj = {
  loaders: [() => new Promise((resolve) => setTimeout(() => resolve({}), 300))],
  render: () => <Saver />,
  async play({ canvas }) {
    await fireEvent.click(canvas.getByRole('button'));
    await canvas.findByText('Saved', {}, patient);
  },
};

export const Disabled: StoryObj = { render: () => <Ticker />, parameters: { actTimeline: { disable: true } } };
