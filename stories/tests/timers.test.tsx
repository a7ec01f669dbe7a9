// The catalogue's lessons on timers and stores, as Jest and Vitest tests. A mistake passes only if exactly its rule fires.
import { act, fireEvent, render, screen } from '@testing-library/react';
import { configure, timeline } from 'storybook-addon-act-timeline/test';
import { createCountStore } from '../../components/count-store';
import { DelayedCounter } from '../../components/DelayedCounter';
import { DelayedMessage } from '../../components/DelayedMessage';
import { StoreCounter } from '../../components/StoreCounter';
import { LeakyMessage } from '../pitfalls/faulty/LeakyMessage';
import { mocks } from './runner';

configure({ test: 'error', rules: { 'slow-wait': 'off' } });
afterEach(() => mocks.useRealTimers());

function addOne() {
  render(<DelayedCounter />);
  fireEvent.click(screen.getByRole('button', { name: 'Add one' }));
}

describe('a fixed sleep', () => {
  test('mistake: a guess at how long it takes', async () => {
    configure({ expect: ['fixed-sleep'] });
    addOne();
    await act(() => new Promise((resolve) => setTimeout(resolve, 100)));

    expect(screen.getByText('Count: 1')).toBeTruthy();
  });

  test('fixed: wait for the result', async () => {
    addOne();

    expect(await screen.findByText('Count: 1', {}, { timeout: 10_000 })).toBeTruthy();
  });
});

describe('fake timers', () => {
  test('mistake: the clock is moved outside act', () => {
    configure({ expect: ['unguarded-update'] });
    mocks.useFakeTimers();
    addOne();
    mocks.advanceTimersByTime(50);

    expect(screen.getByText('Count: 0')).toBeTruthy();
  });

  test('fixed: inside act, React renders at once', () => {
    mocks.useFakeTimers();
    addOne();
    act(() => mocks.advanceTimersByTime(50));

    expect(screen.getByText('Count: 1')).toBeTruthy();
  });
});

describe('a store outside act', () => {
  test('mistake: the test sets it bare', async () => {
    configure({ expect: ['unguarded-update'] });
    const store = createCountStore();
    render(<StoreCounter store={store} />);
    store.set(3);

    expect(await screen.findByText('Count: 3')).toBeTruthy();
  });

  test('fixed: inside act', () => {
    const store = createCountStore();
    render(<StoreCounter store={store} />);
    act(() => store.set(3));

    expect(screen.getByText('Count: 3')).toBeTruthy();
  });
});

describe('an empty act', () => {
  test('mistake: it does not wait for a timer', async () => {
    configure({ expect: [] });
    mocks.useFakeTimers();
    addOne();
    await act(async () => {});

    expect(screen.getByText('Count: 0')).toBeTruthy();
  });
});

describe('a leaked timer', () => {
  function outliveUnmount(Message) {
    mocks.useFakeTimers();
    render(<Message>Welcome aboard.</Message>).unmount();
    mocks.advanceTimersByTime(1000);
    return timeline.events('dropped');
  }

  test('mistake: it fires after the unmount', () => {
    configure({ expect: ['leaked-work'] });

    expect(outliveUnmount(LeakyMessage)).toMatchObject([{ component: 'LeakyMessage' }]);
  });

  test('fixed: the clean-up clears it', () => {
    expect(outliveUnmount(DelayedMessage)).toEqual([]);
  });
});
