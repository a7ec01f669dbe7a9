import { expect, userEvent } from '@storybook/test';
import { delay, http, HttpResponse } from 'msw';
import { useEffect, useState } from 'react';
import { clock, network } from 'storybook-addon-act-timeline/test';

export default {
  title: 'Manager',
  parameters: {
    msw: {
      handlers: [
        http.get('/api/fruit', () => HttpResponse.json('Plum')),
        http.get('/api/never', () => delay('infinite')),
      ],
    },
  },
};

const never = (canvas) => canvas.findByText('Never', {}, { timeout: 20 });

export const Rejects = {
  render: () => <p />,
  async play({ canvas }) {
    await expect(never(canvas)).rejects.toBeDefined();
    await expect(never(canvas)).rejects.not.toBeNull();
    await expect(Promise.resolve(1)).resolves.toBe(1);
  },
};

export const RejectsToThrow = { render: () => <p />, play: ({ canvas }) => expect(never(canvas)).rejects.toThrow() };

export const ForgetsToAwaitRejects = {
  render: () => <p />,
  play: () => void expect(new Promise((_, reject) => setTimeout(reject, 50, 1))).rejects.toBe(1),
};

export const Fails = {
  args: { label: 'Old' },
  render: ({ label }) => <p>{label}</p>,
  play: ({ canvas }) => void canvas.getByText('Never'),
};

function Fruit({ url = '/api/fruit', label = '' }) {
  const [fruit, setFruit] = useState('Loading');
  useEffect(() => {
    fetch(url)
      .then((response) => response.json())
      .then(setFruit, () => setFruit('Failed'));
  }, [url]);
  return <p>{label + fruit}</p>;
}

export const LacksHandler = { args: { url: '/api/none', label: 'Old' }, render: (args) => <Fruit {...args} /> };
export const HeldByStory = { render: () => <Fruit />, beforeEach: () => void network.hold('/api/fruit') };
export const NeverAnswered = { render: () => <Fruit url="/api/never" /> };

function Ticker({ name }) {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((count) => count + 1), 20);
    return () => clearInterval(timer);
  }, []);
  return <p data-ticks={ticks}>{name}</p>;
}

export const OnDocsPage = { render: () => <Ticker name="Docs" />, beforeEach: () => void clock.install() };

/** It goes on until the docs page that the user has left has shown its story, and that has ticked. */
export const AfterDocsPage = {
  render: () => <p>Story</p>,
  async play() {
    while (!(Number(document.querySelector('#storybook-docs [data-ticks]')?.dataset.ticks) > 2))
      await new Promise(requestAnimationFrame);
  },
};

/** The debounce compares dates, as lodash's does. */
function Debounced() {
  const [text, setText] = useState('');
  function onChange({ target: { value } }) {
    const due = Date.now() + 50;
    const check = () => (Date.now() >= due ? setText(value) : setTimeout(check, 20));
    check();
  }
  return [<input key="field" onChange={onChange} />, <output key="text">{text}</output>];
}

export const StoppedClock = { render: () => <Debounced />, play: () => clock.install({ now: '2030-01-01' }) };

/** It keeps the focus in its field until the page that shows its flow says that it may end. */
export const Types = {
  render: () => <Debounced />,
  async play({ canvas }) {
    await userEvent.type(canvas.getByRole('textbox'), 'own');
    top.hasFocus = true;
    while (!top.mayEnd) await new Promise((resolve) => setTimeout(resolve, 20));
    await userEvent.keyboard('!');
    await canvas.findByText('own!', {}, { timeout: 5_000 });
  },
};
