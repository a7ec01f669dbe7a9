import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent, within } from '@storybook/test';
import { http, HttpResponse } from 'msw';
import { useEffect, useState } from 'react';

function Books() {
  const [attempt, setAttempt] = useState(0);
  const [books, setBooks] = useState<string[] | 'loading' | 'failed'>('loading');

  useEffect(() => {
    fetch('/api/books')
      .then((response) => (response.ok ? response.json() : 'failed'))
      .then(setBooks, () => setBooks('failed'));
  }, [attempt]);

  const retry = () => {
    setBooks('loading');
    setAttempt(attempt + 1);
  };

  if (books === 'loading') return <p role="status">Loading…</p>;
  if (books === 'failed') {
    return (
      <div role="alert">
        <p>The shelf is out of reach</p>
        <button onClick={retry}>Retry</button>
      </div>
    );
  }
  if (books.length === 0) return <p>No books yet</p>;
  return (
    <ul>
      {books.map((title) => (
        <li key={title}>{title}</li>
      ))}
    </ul>
  );
}

function Note() {
  const [text, setText] = useState('');
  const [saved, setSaved] = useState(false);
  if (saved) return <p role="alert">Saved {text}</p>;
  return (
    <>
      <input aria-label="Note" value={text} onChange={({ target }) => setText(target.value)} />
      <button onClick={() => setTimeout(() => setSaved(true), 50)}>Save</button>
    </>
  );
}

const meta: Meta = { title: 'Flow/Books', component: Books, tags: ['!test'] };
export default meta;

const LONG_TIMEOUT = { timeout: 20_000 };
const shelf = (books: string[]) => http.get('/api/books', () => HttpResponse.json(books));
const broken = (once: boolean) => http.get('/api/books', () => new HttpResponse(null, { status: 500 }), { once });

const endingIn = (text: string, ...handlers: unknown[]): StoryObj => ({
  parameters: { msw: { handlers } },
  play: async ({ canvasElement }) => void (await within(canvasElement).findByText(text, {}, LONG_TIMEOUT)),
});

export const Success = endingIn('Emma', shelf(['Emma', 'Ulysses']));
export const Empty = endingIn('No books yet', shelf([]));
export const ServerError = endingIn('Retry', broken(false));

export const Retry: StoryObj = {
  parameters: { msw: { handlers: [broken(true), shelf(['Dubliners'])] } },
  play: async ({ canvasElement }) => {
    const canvas = within(canvasElement);
    await userEvent.click(await canvas.findByRole('button', { name: 'Retry' }, LONG_TIMEOUT));
    await canvas.findByText('Dubliners', {}, LONG_TIMEOUT);
  },
};

export const Typing: StoryObj = {
  render: () => <Note />,
  play: async ({ canvasElement }) => {
    const canvas = within(canvasElement);
    canvas.getByRole('textbox').scrollIntoView();
    await userEvent.type(canvas.getByRole('textbox'), '<b>hi</b>');
    await userEvent.click(canvas.getByRole('button'));
    await canvas.findByRole('alert', {}, LONG_TIMEOUT);
  },
};

export const Failing: StoryObj = { render: () => <Note />, play: () => expect('Emma').toBe('Ulysses') };
export const Disabled: StoryObj = { render: () => <Note />, parameters: { actTimeline: { disable: true } } };
export const Hung: StoryObj = { render: () => <Note />, play: () => new Promise(() => {}) };
