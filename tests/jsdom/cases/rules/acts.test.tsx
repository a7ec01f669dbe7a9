import { act, fireEvent, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { useEffect, useState } from 'react';

const mocks = globalThis.runnerApi;
afterEach(() => void mocks.useRealTimers());

test('act around a move of the clock', async () => {
  mocks.useFakeTimers();
  const onDone = mocks.fn();
  render(<button onClick={() => setTimeout(onDone, 300)}>Start</button>);
  fireEvent.click(screen.getByText('Start'));
  act(() => void mocks.advanceTimersByTime(299));
  await act(async () => void mocks.runOnlyPendingTimers());
  expect(onDone).toHaveBeenCalledTimes(1);
});

test('act as a flush', async () => {
  render(<p>Still</p>);
  await act(async () => {});
});

function Width() {
  const [isWide, setWide] = useState(true);
  useEffect(() => {
    const measure = () => setWide(window.innerWidth > 0);
    window.addEventListener('resize', measure);
    return () => window.removeEventListener('resize', measure);
  }, []);
  return <p>{isWide && 'Wide'}</p>;
}

test('act around a call that may update', () => {
  render(<Width />);
  act(() => void window.dispatchEvent(new Event('resize')));
  expect(screen.getByText('Wide')).toBeTruthy();
});

async function teardownUser() {
  await act(() => userEvent.click(screen.getByText('Sign out'))); // @teardown
}

test('act around userEvent, in a function with a name like one of Storybook', async () => {
  render(<button>Sign out</button>);
  await teardownUser();
});
