import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent } from '@storybook/test';
import { useEffect, useState } from 'react';
import { clock, network } from 'storybook-addon-act-timeline/test';
import { answer, FAST, get, serve, useText } from '../server';

/** The play function races a real timer. Each twin has the same component, on the virtual clock. */
export default { title: 'Races/Clocks' } satisfies Meta;

const onVirtualClock = { beforeEach: () => void clock.install() };

function Suggest() {
  const [query, setQuery] = useState('');
  const [hint, setHint] = useState('');
  useEffect(() => {
    if (!query) return;
    const timer = setTimeout(() => void get(`/suggest?q=${query}`).then(setHint), 300);
    return () => clearTimeout(timer);
  }, [query]);
  return (
    <>
      <input aria-label="Name" value={query} onChange={(event) => setQuery(event.target.value)} />
      <p>{hint}</p>
    </>
  );
}

const suggest: StoryObj = { render: () => <Suggest />, parameters: serve(answer('GET /suggest', FAST, 'Jane')) };

export const NotCalledYet: StoryObj = {
  ...suggest,
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Name'), 'j');
    await expect(network.requests('/suggest')).toHaveLength(0);
    await canvas.findByText('Jane');
  },
};
export const NotCalledYetFixed: StoryObj = {
  ...suggest,
  ...onVirtualClock,
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Name'), 'j');
    await expect(network.requests('/suggest')).toHaveLength(0);
    await clock.advance(300);
    await canvas.findByText('Jane');
  },
};

export const DebounceSplit: StoryObj = {
  ...suggest,
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Name'), 'j');
    await userEvent.keyboard('a');
    await canvas.findByText('Jane');
    await expect(network.requests('/suggest').map(({ query }) => query.q)).toEqual(['ja']);
  },
};
export const DebounceSplitFixed: StoryObj = {
  ...suggest,
  ...onVirtualClock,
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Name'), 'j');
    await userEvent.keyboard('a');
    await clock.advance(300);
    await canvas.findByText('Jane');
    await expect(network.requests('/suggest').map(({ query }) => query.q)).toEqual(['ja']);
  },
};

function Trash() {
  const [state, setState] = useState<'Kept' | 'Undoable' | 'Gone'>('Kept');
  useEffect(() => {
    if (state !== 'Undoable') return;
    const timer = setTimeout(() => setState('Gone'), 500);
    return () => clearTimeout(timer);
  }, [state]);
  return (
    <>
      <p role="status">{state}</p>
      <button onClick={() => setState('Undoable')}>Delete</button>
      {state === 'Undoable' && <button onClick={() => setState('Kept')}>Undo</button>}
    </>
  );
}

export const ToastGone: StoryObj = {
  render: () => <Trash />,
  play: async ({ canvas }) => {
    await userEvent.click(canvas.getByText('Delete'));
    await userEvent.click(await canvas.findByText('Undo'));
    await expect(canvas.getByRole('status')).toHaveTextContent('Kept');
  },
};
export const ToastGoneFixed: StoryObj = { ...ToastGone, ...onVirtualClock };

function Quote() {
  const [quote, setQuote] = useState('');
  useEffect(() => {
    const request = new AbortController();
    const timer = setTimeout(() => request.abort(), 300);
    get('/quote', request.signal)
      .then(setQuote, () => setQuote('No quote in time'))
      .finally(() => clearTimeout(timer));
  }, []);
  return quote && <p role="status">{quote}</p>;
}

export const ClientTimeout: StoryObj = {
  render: () => <Quote />,
  parameters: serve(answer('GET /quote', FAST, '42 EUR')),
  play: async ({ canvas }) => {
    await expect(await canvas.findByRole('status')).toHaveTextContent('42 EUR');
  },
};
export const ClientTimeoutFixed: StoryObj = { ...ClientTimeout, ...onVirtualClock };

function Slides() {
  const album = useText('/album');
  const [slide, setSlide] = useState(1);
  useEffect(() => {
    const timer = setInterval(() => setSlide((last) => last + 1), 450);
    return () => clearInterval(timer);
  }, []);
  return (
    <>
      <h1>{album}</h1>
      <p data-testid="slide">Slide {slide}</p>
    </>
  );
}

export const IntervalTicked: StoryObj = {
  render: () => <Slides />,
  parameters: serve(answer('GET /album', FAST, 'Lofoten')),
  play: async ({ canvas }) => {
    await canvas.findByText('Lofoten');
    await expect(canvas.getByTestId('slide')).toHaveTextContent('Slide 1');
  },
};
export const IntervalTickedFixed: StoryObj = { ...IntervalTicked, ...onVirtualClock };
