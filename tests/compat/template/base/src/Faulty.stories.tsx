import type { Meta, StoryObj } from '@storybook/react-vite';
import { fireEvent } from 'storybook/test';
import { Profile } from './Profile';
import { Saver } from './Saver';

export default { title: 'Faulty', render: () => <Saver /> } satisfies Meta;

const sleep = (delay: number) => new Promise<void>((resolve) => setTimeout(resolve, delay));

export const EndsEarly: StoryObj = {
  async play({ canvas }) {
    await fireEvent.click(canvas.getByRole('button'));
  },
};

export const Expected: StoryObj = { ...EndsEarly, parameters: { actTimeline: { expect: ['late-update'] } } };

export const Todo: StoryObj = { ...EndsEarly, parameters: { actTimeline: { test: 'todo' } } };

export const Accepted: StoryObj = { ...EndsEarly };

/** The update lands while the story's own hook runs, which is after play all the same. */
export const SlowAfterEach: StoryObj = { ...EndsEarly, afterEach: () => sleep(400) };

export const Unguarded: StoryObj = {
  async play({ canvas, abortSignal }) {
    await fireEvent.click(canvas.getByRole('button'));
    if (!abortSignal.aborted) await sleep(200);
  },
};

export const Throws: StoryObj = {
  async play({ canvas }) {
    await fireEvent.click(canvas.getByRole('button'));
    canvas.getByText('Saved');
  },
};

export const Unmocked: StoryObj = {
  render: () => <Profile url="/api/unmocked" />,
  parameters: { actTimeline: { test: 'todo' } },
  async play({ canvas }) {
    await canvas.findByRole('heading', {}, { timeout: 30_000 });
  },
};

export const Racy: StoryObj = {
  render: () => <Profile />,
  parameters: { actTimeline: { test: 'todo' } },
  async play({ canvas }) {
    await sleep(1000);
    canvas.getByRole('heading');
  },
};
