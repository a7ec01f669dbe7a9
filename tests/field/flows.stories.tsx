import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent, fn, userEvent } from '@storybook/test';
import { fireEvent as secondFireEvent } from '@testing-library/dom';
import directUserEvent from '@testing-library/user-event';
import { Suspense, use, useEffect, useState } from 'react';
import { createMemoryRouter, RouterProvider } from 'react-router';
import { act, clock, network } from 'storybook-addon-act-timeline/test';
import { answering, getUser, LONG_TIMEOUT } from './api';

export default { title: 'Field/Flows', parameters: { msw: answering('Ada Park') } } satisfies Meta;

function Account() {
  const [name, setName] = useState<string>();
  return (
    <>
      <h1>Account</h1>
      {name ? <p>{name}</p> : <button onClick={() => getUser().then((user) => setName(user.name))}>Sign in</button>}
    </>
  );
}

export const SameText: StoryObj = {
  render: () => <Account />,
  play: async ({ canvas }) => {
    network.hold('GET /api/user');
    await userEvent.click(canvas.getByText('Sign in'));
    await canvas.findByText('Account', {}, LONG_TIMEOUT);
    canvas.getByText('Ada Park');
  },
};

export const SameTextFixed: StoryObj = {
  render: () => <Account />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByText('Sign in'));
    await canvas.findByText('Ada Park', {}, LONG_TIMEOUT);
  },
};

let router: ReturnType<typeof createMemoryRouter>;

export const Navigate: StoryObj = {
  beforeEach() {
    router = createMemoryRouter([
      { path: '/', element: <p>Home</p> },
      { path: '/settings', element: <p>Settings</p> },
    ]);
  },
  render: () => <RouterProvider router={router} />,
  play: async ({ canvas }) => {
    await router.navigate('/settings');
    await canvas.findByText('Settings', {}, LONG_TIMEOUT);
  },
};

export const NavigateFixed: StoryObj = {
  ...Navigate,
  play: async ({ canvas }) => {
    await act(() => router.navigate('/settings'));
    await expect(canvas.getByText('Settings')).toBeVisible();
  },
};

const Greeting = ({ text }: { text: Promise<string> }) => <p>{use(text)}</p>;

function Reveal() {
  const [text, setText] = useState<Promise<string>>();
  return (
    <>
      <button onClick={() => setText(Promise.resolve('Hello'))}>Show</button>
      <Suspense fallback="Loading">{text && <Greeting text={text} />}</Suspense>
    </>
  );
}

export const Suspends: StoryObj = {
  render: () => <Reveal />,
  play: ({ canvas }) => void fireEvent.click(canvas.getByText('Show')),
};

export const SuspendsFixed: StoryObj = {
  render: () => <Reveal />,
  play: async ({ canvas }) => {
    await act(async () => void fireEvent.click(canvas.getByText('Show')));
    await expect(canvas.getByText('Hello')).toBeVisible();
  },
};

function Search({ onSearch }: { onSearch: (text: string) => void }) {
  const [text, setText] = useState('');
  useEffect(() => {
    if (!text) return;
    const timer = setTimeout(() => onSearch(text), 300);
    return () => clearTimeout(timer);
  }, [text, onSearch]);
  return <input value={text} onChange={(event) => setText(event.target.value)} />;
}

export const NotCalledYet: StoryObj<typeof Search> = {
  args: { onSearch: fn() },
  render: (args) => <Search {...args} />,
  play: async ({ canvas, args }) => {
    // The delay stands for a machine that is slow between two keys.
    await userEvent.type(canvas.getByRole('textbox'), 'ja', { delay: 350 });
    await expect(args.onSearch).not.toHaveBeenCalled();
  },
};

export const NotCalledYetFixed: StoryObj<typeof Search> = {
  ...NotCalledYet,
  beforeEach: () => void clock.install(),
  play: async (context) => {
    await NotCalledYet.play!(context);
    await clock.advance(300);
    await expect(context.args.onSearch).toHaveBeenCalledWith('ja');
  },
};

function Form() {
  const [text, setText] = useState('');
  const [sent, setSent] = useState(false);
  return (
    <>
      <input value={text} onChange={(event) => setText(event.target.value)} />
      <button onClick={() => setSent(true)}>{sent ? 'Sent' : 'Send'}</button>
    </>
  );
}

const filling = (user: Pick<typeof directUserEvent, 'type' | 'click'>): StoryObj => ({
  render: () => <Form />,
  play: async ({ canvas }) => {
    await user.type(canvas.getByRole('textbox'), 'hi');
    await user.click(canvas.getByText('Send'));
    await canvas.findByText('Sent', {}, LONG_TIMEOUT);
  },
});

export const DirectUserEvent = filling(directUserEvent);
export const DirectUserEventFixed = filling(userEvent);

export const SecondCopy: StoryObj = {
  render: () => <Form />,
  play: async ({ canvas }) => {
    secondFireEvent.click(canvas.getByText('Send'));
    await canvas.findByText('Sent', {}, LONG_TIMEOUT);
  },
};
