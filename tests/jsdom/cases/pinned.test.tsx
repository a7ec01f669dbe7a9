import { render, screen } from '@testing-library/react';
import { useEffect, useState } from 'react';
import { configure } from 'storybook-addon-act-timeline/test';

function Title() {
  const [isLoaded, setLoaded] = useState(false);
  const [isSeen, setSeen] = useState(false);
  useEffect(() => void setTimeout(setLoaded, 5, true), []);
  useEffect(() => setSeen(isLoaded), [isLoaded]);
  return isLoaded && <h1 data-seen={isSeen}>Title</h1>;
}

// Unaided, this one fails now and then, which is why it is not among the tests that a hunt has to find.
test('state that an effect sets comes after the wait', async () => {
  configure({ schedule: 'v2; stall 8ms after each commit' });
  render(<Title />);
  expect((await screen.findByRole('heading', {}, { timeout: 10_000 })).dataset.seen).toBe('false');
});
