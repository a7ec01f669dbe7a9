import type { Meta, StoryObj } from '@storybook/react';
import { expect } from '@storybook/test';
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import useSWR, { SWRConfig } from 'swr';
import { answering, getUser, neverAnswering, LONG_TIMEOUT } from './api';

export default { title: 'Field/Caches', parameters: { msw: answering('Ada Park') } } satisfies Meta;

const finds =
  (text: string, options = LONG_TIMEOUT): StoryObj['play'] =>
  async ({ canvas }) =>
    void (await canvas.findByText(text, {}, options));

function QueryUser() {
  const { data } = useQuery({ queryKey: ['user'], queryFn: getUser });
  return <p>{data?.name ?? 'Loading'}</p>;
}

function OwnClient({ children }: { children: ReactNode }) {
  const [client] = useState(() => new QueryClient());
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

const sharedClient = new QueryClient();

export const QueryLoading: StoryObj = {
  render: () => (
    <QueryClientProvider client={sharedClient}>
      <QueryUser />
    </QueryClientProvider>
  ),
  parameters: { msw: neverAnswering },
  play: async ({ canvas }) => expect(canvas.getByText('Loading')).toBeVisible(),
};

export const QuerySuccess: StoryObj = { render: QueryLoading.render, play: finds('Ada Park', { timeout: 200 }) };

export const QuerySuccessFixed: StoryObj = {
  render: () => (
    <OwnClient>
      <QueryUser />
    </OwnClient>
  ),
  play: finds('Ada Park'),
};

function SwrUser() {
  // The default is two seconds, which a busy machine could spend between two stories.
  const { data } = useSWR('user', getUser, { dedupingInterval: 600_000 });
  return <p>{data?.name ?? 'Loading'}</p>;
}

export const SwrFirst: StoryObj = { render: () => <SwrUser />, play: finds('Ada Park') };

export const SwrSecond: StoryObj = {
  render: () => <SwrUser />,
  parameters: { msw: answering('Bo Chen') },
  play: finds('Bo Chen', { timeout: 200 }),
};

export const SwrSecondFixed: StoryObj = {
  render: () => (
    <SWRConfig value={{ provider: () => new Map() }}>
      <SwrUser />
    </SWRConfig>
  ),
  parameters: SwrSecond.parameters,
  play: finds('Bo Chen'),
};

function Freshness({ staleTime }: { staleTime: number }) {
  const { data, isStale } = useQuery({ queryKey: ['user'], queryFn: getUser, staleTime });
  return (
    <>
      <p>{data?.name ?? 'Loading'}</p>
      {data && isStale && <p>May be out of date</p>}
    </>
  );
}

const goingStale = (staleTime: number): StoryObj => ({
  render: () => (
    <OwnClient>
      <Freshness staleTime={staleTime} />
    </OwnClient>
  ),
  parameters: { actTimeline: { settle: LONG_TIMEOUT.timeout } },
  play: finds('Ada Park'),
});

export const StaleTime = goingStale(50);
export const StaleTimeFixed = goingStale(Infinity);
