import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent, userEvent, waitFor } from '@storybook/test';
import * as React from 'react';
import { act, clock, settled } from 'storybook-addon-act-timeline/test';
import { Counter, Delayed, handlers, LONG_TIMEOUT, Profile, sleep, Toggle } from './parts';

export default { title: 'Rules/Play', render: () => <Counter />, parameters: { msw: { handlers } } } satisfies Meta;

export const WaitNotAwaited: StoryObj = {
  render: () => <Profile />,
  play: ({ canvas }) => void canvas.findByText('Ada Park', {}, LONG_TIMEOUT),
};

export const ClickNotAwaited: StoryObj = { play: ({ canvas }) => void userEvent.click(canvas.getByRole('button')) };

export const StepNotAwaited: StoryObj = {
  play: ({ canvas, step }) => void step('count', () => userEvent.click(canvas.getByRole('button'))),
};

export const PromiseAsValue: StoryObj = {
  render: () => <Profile />,
  play: async ({ canvas }) => {
    await expect(canvas.findByText('Ada Park', {}, LONG_TIMEOUT)).toBeTruthy();
    await settled(LONG_TIMEOUT);
  },
};

export const AwaitedTogether: StoryObj = {
  render: () => (
    <>
      <Profile />
      <Profile url="/api/users/2" />
    </>
  ),
  play: async ({ canvas, step }) => {
    await step('both', async () => {
      const first = canvas.findByText('Ada Park', {}, LONG_TIMEOUT);
      await Promise.all([first, expect(canvas.findByText('Bo Chen', {}, LONG_TIMEOUT)).resolves.toBeVisible()]);
    });
  },
};

const click = (canvasElement: HTMLElement) => canvasElement.querySelector('button')!.click();

export const ActNotAwaited: StoryObj = { play: ({ canvasElement }) => void act(async () => click(canvasElement)) };

export const ActsOverlap: StoryObj = {
  play: async ({ canvasElement }) => {
    await Promise.all([act(async () => click(canvasElement)), act(async () => click(canvasElement))]);
  },
};

export const NoEnvironment: StoryObj = { play: ({ canvasElement }) => React.act(() => click(canvasElement)) };

export const ActAroundRawEvent: StoryObj = { play: ({ canvasElement }) => act(async () => click(canvasElement)) };

export const EmptyAct: StoryObj = { play: () => act(async () => {}) };

export const FlushesBeforeACheck: StoryObj = {
  async play({ canvas }) {
    await act(async () => {});
    canvas.getByRole('button');
  },
};

export const ActAroundClick: StoryObj = {
  play: ({ canvas }) => act(() => userEvent.click(canvas.getByRole('button'))),
};

export const ActAroundWait: StoryObj = {
  play: ({ canvas }) => act(async () => void (await canvas.findByRole('button', {}, LONG_TIMEOUT))),
};

export const ActAroundMount: StoryObj = {
  play: async ({ mount }) => {
    await act(async () => void (await mount()));
  },
};

export const IdleClock: StoryObj = {
  render: () => <Delayed ms={3000} />,
  beforeEach: () => void clock.install(),
  play: async ({ canvas }) => {
    await clock.advance(1000);
    await clock.advance(2000);
    await expect(canvas.getByText('Ready')).toBeVisible();
  },
};

const afterClick = (ms: number) => () => (
  <Toggle open={false}>
    <Delayed ms={ms} />
  </Toggle>
);

export const SleepInsideAct: StoryObj = {
  render: afterClick(20),
  play: async ({ canvas }) => {
    fireEvent.click(canvas.getByRole('button'));
    await act(async () => void (await sleep(80)));
  },
};

export const Deadline: StoryObj = {
  render: () => <Profile />,
  play: async ({ canvas }) =>
    void (await Promise.race([sleep(30_000), canvas.findByText('Ada Park', {}, LONG_TIMEOUT)])),
};

export const SlowWait: StoryObj = {
  play: async () => {
    // The wait's own poll is due before its timeout, so it gets there first however busy the machine is.
    const start = performance.now();
    await waitFor(() => expect(performance.now() - start).toBeGreaterThan(250), { timeout: 300, interval: 270 });
  },
};

export const TimesOut: StoryObj = {
  render: () => <Delayed ms={30_000} />,
  play: async ({ canvas }) => void (await canvas.findByText('Ready', {}, { timeout: 100 })),
};

export const QueriesTooEarly: StoryObj = {
  render: () => <Profile />,
  parameters: { actTimeline: { settle: 20_000 } },
  play: ({ canvas }) => void canvas.getByText('Ada Park'),
};

export const QueriesTooLate: StoryObj = {
  render: () => <Profile />,
  play: async ({ canvas }) => {
    await canvas.findByText('Ada Park', {}, LONG_TIMEOUT);
    canvas.getByText('Loading');
  },
};

export const RequestFails: StoryObj = {
  render: () => <Profile url="/api/broken" />,
  play: async ({ canvas }) => {
    await canvas.findByText('Nobody', {}, LONG_TIMEOUT);
    await waitFor(() => canvas.getByText('Ada Park'), { timeout: 50 });
  },
};

export const OneOfTwoWaitsFails: StoryObj = {
  play: async ({ canvas }) => {
    await Promise.all([canvas.findByText('A', {}, { timeout: 50 }), canvas.findByText('B', {}, { timeout: 1000 })]);
  },
};
