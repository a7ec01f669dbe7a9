import { fireEvent, render, screen } from '@testing-library/react';
import { Cancel, Greeting, GuestProvider } from './outside';

test('Greeting names the guest', async () => {
  render(
    <GuestProvider load={runnerApi.fn(async () => 'Ada')}>
      <Greeting />
    </GuestProvider>,
  );
  await screen.findByText('Ada');
});

test('Cancel cancels', async () => {
  render(<Cancel cancel={runnerApi.fn(async () => {})} />);
  fireEvent.click(screen.getByText('Cancel'));
  await screen.findByText('Cancelled');
});
