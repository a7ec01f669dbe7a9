import { render, screen } from '@testing-library/react';
import { useEffect, useState } from 'react';
import { every } from './elsewhere';

function Owner({ start }) {
  const [, setCount] = useState(0);
  useEffect(() => start(() => setCount((count) => count + 1)), [start]);
  return null;
}

function Slow() {
  // React yields after so long a render, so the owner's work has a turn before its clean-up.
  for (const until = performance.now() + 10; performance.now() < until;);
  return <p>Arrived</p>;
}

function Ferry({ start }) {
  const [hasArrived, setArrived] = useState(false);
  useEffect(() => void setTimeout(() => setArrived(true), 10), []);
  return hasArrived ? <Slow /> : <Owner start={start} />;
}

async function cross(start) {
  render(<Ferry start={start} />);
  await screen.findByText('Arrived', {}, { timeout: 20_000 });
}

const leaked = [];
afterAll(() => leaked.forEach((id) => clearInterval(id)));

test('an interval that the clean-up clears', () =>
  cross((bump) => {
    const id = every(bump, 1);
    return () => clearInterval(id);
  }));

test('a chain of timeouts that the clean-up ends', () =>
  cross((bump) => {
    let id;
    const round = () => void (id = setTimeout(() => (bump(), round()), 1));
    round();
    return () => clearTimeout(id);
  }));

test('a slow interval that the clean-up clears', () =>
  cross((bump) => {
    const id = every(bump, 60_000);
    return () => clearInterval(id);
  }));

test('an interval that the clean-up clears from a timer', () => {
  const start = (bump) => {
    const id = every(bump, 60_000);
    return () => void setTimeout(() => clearInterval(id));
  };
  render(<Owner start={start} />).unmount();
});

test('an interval from another file that nothing clears', () => {
  render(<Owner start={(bump) => void leaked.push(every(bump, 60_000))} />).unmount();
});
