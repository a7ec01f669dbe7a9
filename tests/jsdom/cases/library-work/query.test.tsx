import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { render, screen } from '@testing-library/react';
import { loadByFetch } from '../failures/app';

function Specials() {
  const { data, isPending } = useQuery({ queryKey: ['dishes'], queryFn: loadByFetch });
  return <p>{isPending ? 'Loading…' : data?.join() || 'No dishes'}</p>;
}

test('shows the specials', async () => {
  globalThis.fetch = runnerApi.fn(async () => ({ ok: true, json: async () => ({ dishes: ['Soup'] }) }));
  render(
    <QueryClientProvider client={new QueryClient()}>
      <Specials />
    </QueryClientProvider>,
  );
  await screen.findByText('Soup');
});
