import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent, waitForElementToBeRemoved } from '@storybook/test';
import { useState } from 'react';
import { network } from 'storybook-addon-act-timeline/test';
import { answer, FAST, post, serve, SLOW, useText } from '../server';

/** The play function waits for the wrong thing, or for nothing. Each twin has the same component and a fixed play. */
export default { title: 'Races/Waits' } satisfies Meta;

function Widget({ name }: { name: string }) {
  return <p>{useText(`/${name}`) ?? `Loading ${name}`}</p>;
}

const dashboard: StoryObj = {
  render: () => ['orders', 'stock', 'sales'].map((name) => <Widget key={name} name={name} />),
  parameters: serve(
    answer('GET /orders', FAST, '3 orders'),
    answer('GET /stock', FAST, '9 in stock'),
    answer('GET /sales', SLOW, '5 sales'),
  ),
};

export const WrongRequest: StoryObj = {
  ...dashboard,
  play: async ({ canvas }) => {
    await canvas.findByText('3 orders');
    await canvas.findByText('5 sales');
    await expect(canvas.getByText('9 in stock')).toBeVisible();
  },
};
export const WrongRequestFixed: StoryObj = {
  ...dashboard,
  play: async ({ canvas }) => {
    await canvas.findByText('3 orders');
    await canvas.findByText('5 sales');
    await expect(await canvas.findByText('9 in stock')).toBeVisible();
  },
};

const profile: StoryObj = {
  render: () => ['avatar', 'name'].map((name) => <Widget key={name} name={name} />),
  parameters: serve(answer('GET /avatar', FAST, 'A portrait'), answer('GET /name', SLOW, 'Ada')),
};

/** Play never throws: the race shows as a new finding. */
export const ForgottenRequest: StoryObj = {
  ...profile,
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('Ada')).toBeVisible();
  },
};
export const ForgottenRequestFixed: StoryObj = {
  ...profile,
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('Ada')).toBeVisible();
    await canvas.findByText('A portrait');
  },
};

const news = (ms: number): StoryObj => ({
  render: () => <Widget name="news" />,
  parameters: serve(answer('GET /news', ms, 'All quiet')),
});

export const FixedSleep: StoryObj = {
  ...news(FAST),
  play: async ({ canvas }) => {
    await new Promise((resolve) => setTimeout(resolve, 250));
    await expect(canvas.getByText('All quiet')).toBeVisible();
  },
};
export const FixedSleepFixed: StoryObj = {
  ...news(FAST),
  play: async ({ canvas }) => {
    await expect(await canvas.findByText('All quiet')).toBeVisible();
  },
};

export const LoaderAlreadyGone: StoryObj = {
  ...news(250),
  play: async ({ canvas }) => {
    await waitForElementToBeRemoved(() => canvas.queryByText('Loading news'));
    await expect(canvas.getByText('All quiet')).toBeVisible();
  },
};
export const LoaderAlreadyGoneFixed: StoryObj = {
  ...news(250),
  play: async ({ canvas }) => {
    await canvas.findByText('All quiet');
    await expect(canvas.queryByText('Loading news')).toBeNull();
  },
};

function Editor() {
  const [status, setStatus] = useState('');
  async function save() {
    setStatus('Saving');
    setStatus(await post('/save'));
  }
  return (
    <>
      <button onClick={save}>Save</button>
      <p>{status}</p>
    </>
  );
}

const editor: StoryObj = { render: () => <Editor />, parameters: serve(answer('POST /save', 250, 'Saved')) };

export const PassingState: StoryObj = {
  ...editor,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByText('Save'));
    await expect(canvas.getByText('Saving')).toBeVisible();
    await canvas.findByText('Saved');
  },
};
export const PassingStateFixed: StoryObj = {
  ...editor,
  play: async ({ canvas }) => {
    const held = network.hold('POST /save');
    await userEvent.click(canvas.getByText('Save'));
    await expect(canvas.getByText('Saving')).toBeVisible();
    await held.release();
    await canvas.findByText('Saved');
  },
};
