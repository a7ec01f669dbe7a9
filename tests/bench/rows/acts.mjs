import { againstReleased, atMost, compare } from '../samples.mjs';
import { timeTests } from './jsdom.mjs';

const TEST = `import { act, render, screen } from '@testing-library/react';
import { useState } from 'react';

let setCount;
function Counter() {
  const [count, set] = useState(0);
  setCount = set;
  return <output>{count}</output>;
}

test('10,000 updates', () => {
  render(<Counter />);
  for (let count = 1; count <= 10000; count++) act(() => setCount(count));
  expect(screen.getByRole('status').textContent).toBe('10000');
});`;

export const ACTS = { files: [['bench/acts.test.tsx', TEST]], testCount: 1 };

/** One Jest test with 10,000 updates, each in an `act` of its own. */
export async function acts(bench) {
  const { command, tests } = await timeTests(bench, 'jest', ACTS);
  return [
    atMost(2, compare('the whole command', command.addon, command.bare, 's')),
    atMost(2, compare('the test alone', tests.addon, tests.bare, 's')),
    againstReleased('the test alone', tests, 's'),
  ];
}
