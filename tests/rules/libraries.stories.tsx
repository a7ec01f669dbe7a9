import Autocomplete from '@mui/material/Autocomplete';
import Button from '@mui/material/Button';
import Snackbar from '@mui/material/Snackbar';
import TextField from '@mui/material/TextField';
import type { Meta, StoryObj } from '@storybook/react';
import { expect, fireEvent, userEvent, waitFor, within } from '@storybook/test';
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import axios from 'axios';
import { useEffect, useState, type ReactNode } from 'react';
import { network, settled } from 'storybook-addon-act-timeline/test';
import useSWR, { SWRConfig } from 'swr';
import { Busy, getJson, handlers, LONG_TIMEOUT } from './parts';

function Caches({ children }: { children: ReactNode }) {
  const [client] = useState(() => new QueryClient());
  return (
    <QueryClientProvider client={client}>
      <SWRConfig value={{ provider: () => new Map() }}>{children}</SWRConfig>
      <Busy />
    </QueryClientProvider>
  );
}

export default {
  title: 'Rules/Libraries',
  parameters: { msw: { handlers } },
  decorators: (Story) => (
    <Caches>
      <Story />
    </Caches>
  ),
} satisfies Meta;

const showing = (useIsReady: () => unknown): StoryObj => ({
  render: function Render() {
    return <p>{useIsReady() ? 'Ready' : 'Loading'}</p>;
  },
  play: async ({ canvas }) => void (await canvas.findByText('Ready', {}, LONG_TIMEOUT)),
});

export const QueryPolls = showing(function usePoll() {
  return useQuery({ queryKey: ['now'], queryFn: () => getJson('/api/now'), refetchInterval: 30 }).data;
});

export const QueryRetries = showing(function useRetry() {
  const queryFn = () => axios.get('/api/broken');
  return useQuery({ queryKey: ['broken'], queryFn, retryDelay: (attempt) => 20 * 2 ** attempt }).failureCount;
});

export const SwrPolls = showing(function usePoll() {
  return useSWR('/api/now', getJson, { refreshInterval: 30, dedupingInterval: 0 }).data;
});

export const SwrRetries = showing(function useRetry() {
  return useSWR('/api/broken', axios.get, { errorRetryInterval: 10, dedupingInterval: 0 }).error;
});

function Paged() {
  const [id, setId] = useState(0);
  const { data } = useQuery({ queryKey: [id], queryFn: () => getJson(`/api/users/${id}`), enabled: id > 0 });
  return <button onClick={() => setId(id + 1)}>{data?.name ?? 'Next'}</button>;
}

export const QueryOutOfOrder: StoryObj = {
  render: () => <Paged />,
  play: async ({ canvas }) => {
    const held = network.hold('GET /api/users/:id');
    fireEvent.click(canvas.getByRole('button'));
    await held.waiting(1);
    fireEvent.click(canvas.getByRole('button'));
    const [older, newer] = await held.waiting(2);
    await newer!.release();
    await older!.release();
    await canvas.findByText('Bo Chen', {}, LONG_TIMEOUT);
  },
};

function Unstable() {
  const { data } = useQuery({ queryKey: [Math.random()], queryFn: () => getJson('/api/now') });
  return <p>{data?.name}</p>;
}

export const UnstableKey: StoryObj = {
  render: () => <Unstable />,
  parameters: { actTimeline: { settle: 400 } },
  play: () => waitFor(() => expect(network.requests().length).toBeGreaterThan(4), LONG_TIMEOUT),
};

function Pages({ gcTime }: { gcTime: number }) {
  const [page, setPage] = useState(1);
  const { data } = useQuery({ queryKey: ['page', page], queryFn: () => getJson(`/api/now?page=${page}`), gcTime });
  useEffect(() => {
    if (data && page < 30) setPage(page + 1);
  }, [data, page]);
  return <p>{data && `Page ${page}`}</p>;
}

/** Each response passes through the library's 0 ms timer, and that makes no poll of it. */
export const LongChainOfQueries: StoryObj = {
  render: () => <Pages gcTime={Infinity} />,
  play: async ({ canvas }) => {
    await settled(LONG_TIMEOUT);
    canvas.getByText('Page 30');
  },
};

/** Each page that is left behind has a timer for its expiry, which `settled()` must not wait for. */
export const CacheExpiresLater: StoryObj = { ...LongChainOfQueries, render: () => <Pages gcTime={300_000} /> };

function Order() {
  const [sent, setSent] = useState(false);
  return (
    <>
      <Autocomplete options={['Pear']} renderInput={(props) => <TextField {...props} label="Fruit" />} />
      <Button disableRipple onClick={() => setSent(true)}>
        Send
      </Button>
      <Snackbar open={sent} autoHideDuration={600_000} transitionDuration={600_000} message="Sent" />
    </>
  );
}

export const MuiForm: StoryObj = {
  render: () => <Order />,
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Fruit'), 'p');
    await userEvent.click(await within(document.body).findByText('Pear', {}, LONG_TIMEOUT));
    await userEvent.click(canvas.getByText('Send'));
    await canvas.findByText('Sent', {}, LONG_TIMEOUT);
  },
};
