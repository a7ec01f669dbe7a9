import type { Meta, StoryObj } from '@storybook/react';
import { expect, userEvent, waitFor } from '@storybook/test';
import axios from 'axios';
import { delay, http, HttpResponse } from 'msw';
import { useEffect, useRef, useState } from 'react';
import { network } from 'storybook-addon-act-timeline/test';
import { answer, FAST, get, post, serve, SLOW, useText } from '../server';

interface Props {
  fixed?: boolean;
}

/** The component counts on an order of events. Each twin has the same play function and a fixed component. */
export default { title: 'Races/Order' } satisfies Meta;
type Story = StoryObj<Props>;

const withFix = (story: Story): Story => ({ ...story, args: { fixed: true } });

function Search({ fixed }: Props) {
  const [query, setQuery] = useState('');
  const [results, setResults] = useState('');
  useEffect(() => {
    let current = true;
    if (query) void get(`/search?q=${query}`).then((found) => (current || !fixed) && setResults(found));
    return () => void (current = false);
  }, [query, fixed]);
  return (
    <>
      <input aria-label="Search" value={query} onChange={(event) => setQuery(event.target.value)} />
      <p>{results}</p>
    </>
  );
}

export const StaleResponse: Story = {
  render: (args) => <Search {...args} />,
  parameters: serve(
    http.get('/search', async ({ request }) => {
      const query = new URL(request.url).searchParams.get('q');
      await delay(query === 'j' ? FAST : SLOW);
      return HttpResponse.json(`Results for ${query}`);
    }),
  ),
  play: async ({ canvas }) => {
    await userEvent.type(canvas.getByLabelText('Search'), 'ja');
    await expect(await canvas.findByText('Results for ja')).toBeVisible();
  },
};
export const StaleResponseFixed = withFix(StaleResponse);

function Pages({ fixed }: Props) {
  const [pages, setPages] = useState<string[]>([]);
  useEffect(() => {
    for (const index of [0, 1]) {
      void axios
        .get<string>(`/pages/${index}`)
        .then(({ data }) => setPages((old) => Object.assign([...old], { [fixed ? index : old.length]: data })));
    }
  }, [fixed]);
  return <p>{pages.join(' then ')}</p>;
}

export const AppendedOnArrival: Story = {
  render: (args) => <Pages {...args} />,
  parameters: serve(answer('GET /pages/0', FAST, 'one'), answer('GET /pages/1', SLOW, 'two')),
  play: async ({ canvas }) => {
    await expect(await canvas.findByText(/\w then \w/)).toHaveTextContent('one then two');
  },
};
export const AppendedOnArrivalFixed = withFix(AppendedOnArrival);

function Price({ fixed }: Props) {
  const [price, setPrice] = useState('');
  useEffect(() => {
    let currency = '?';
    const settings = get('/currency').then((symbol) => (currency = symbol));
    void get('/price').then(async (amount) => {
      if (fixed) await settings;
      setPrice(`${amount} ${currency}`);
    });
  }, [fixed]);
  return <p>{price}</p>;
}

export const UndeclaredDependency: Story = {
  render: (args) => <Price {...args} />,
  parameters: serve(answer('GET /currency', FAST, 'EUR'), answer('GET /price', SLOW, '12')),
  play: async ({ canvas }) => {
    await expect(await canvas.findByText(/12/)).toHaveTextContent('12 EUR');
  },
};
export const UndeclaredDependencyFixed = withFix(UndeclaredDependency);

function Todo({ fixed }: Props) {
  const editable = useText('/permissions');
  const [done, setDone] = useState(false);
  const [saved, setSaved] = useState('');
  const edited = useRef(false);
  useEffect(() => void get<boolean>('/todo').then((fresh) => (fixed && edited.current) || setDone(fresh)), [fixed]);
  function finish() {
    edited.current = true;
    setDone(true);
    void post('/todo').then(setSaved);
  }
  return (
    <>
      <p role="status">{done ? 'Done' : 'Open'}</p>
      {editable && <button onClick={finish}>Finish</button>}
      <p>{saved}</p>
    </>
  );
}

export const OptimisticAgainstRefetch: Story = {
  render: (args) => <Todo {...args} />,
  parameters: serve(
    answer('GET /todo', FAST, false),
    answer('GET /permissions', SLOW, 'edit'),
    answer('POST /todo', 60, 'Saved'),
  ),
  play: async ({ canvas }) => {
    await userEvent.click(await canvas.findByText('Finish'));
    await canvas.findByText('Saved');
    await expect(canvas.getByRole('status')).toHaveTextContent('Done');
  },
};
export const OptimisticAgainstRefetchFixed = withFix(OptimisticAgainstRefetch);

function Preview({ fixed, onTitle }: Props & { onTitle(title: string): void }) {
  useEffect(() => {
    const request = new AbortController();
    get('/preview', request.signal).then(onTitle, () => {});
    return () => (fixed ? request.abort() : undefined);
  }, [fixed, onTitle]);
  return <p>Preview</p>;
}

function Inbox({ fixed }: Props) {
  const user = useText('/user');
  const [open, setOpen] = useState(true);
  const [title, setTitle] = useState('');
  function close() {
    setOpen(false);
    setTitle('Inbox');
  }
  return (
    <>
      <h1>{title}</h1>
      {open && <Preview fixed={fixed} onTitle={setTitle} />}
      {user && <button onClick={close}>Close</button>}
    </>
  );
}

export const UnmountInFlight: Story = {
  render: (args) => <Inbox {...args} />,
  parameters: serve(answer('GET /preview', FAST, 'Re: lunch'), answer('GET /user', SLOW, 'Ada')),
  play: async ({ canvas }) => {
    await userEvent.click(await canvas.findByText('Close'));
    await expect(canvas.getByRole('heading')).toHaveTextContent('Inbox');
  },
};
export const UnmountInFlightFixed = withFix(UnmountInFlight);

function Address({ fixed }: Props) {
  const country = useText('/country');
  const [city, setCity] = useState('');
  const touched = useRef(false);
  useEffect(() => void get('/draft').then((draft) => (fixed && touched.current) || setCity(draft)), [fixed]);
  // On focus, since clearing an empty field is no change.
  const touch = () => void (touched.current = true);
  return (
    country && (
      <input aria-label="City" value={city} onFocus={touch} onChange={(event) => setCity(event.target.value)} />
    )
  );
}

export const PrefillOverTyping: Story = {
  render: (args) => <Address {...args} />,
  parameters: serve(answer('GET /draft', FAST, 'Bergen'), answer('GET /country', SLOW, 'Norway')),
  play: async ({ canvas }) => {
    const city = await canvas.findByLabelText('City');
    await userEvent.clear(city);
    await userEvent.type(city, 'Oslo');
    await expect(city).toHaveValue('Oslo');
  },
};
export const PrefillOverTypingFixed = withFix(PrefillOverTyping);

function Checkout({ fixed }: Props) {
  const [busy, setBusy] = useState(false);
  const [receipt, setReceipt] = useState('');
  async function order() {
    setBusy(true);
    setReceipt(await post('/orders'));
    setBusy(false);
  }
  return (
    <>
      <button disabled={busy || (fixed && receipt !== '')} onClick={order}>
        Order
      </button>
      <p>{receipt}</p>
    </>
  );
}

export const DoubleSubmit: Story = {
  render: (args) => <Checkout {...args} />,
  parameters: serve(answer('POST /orders', 250, 'Thank you')),
  play: async ({ canvas }) => {
    const button = canvas.getByText('Order');
    await userEvent.click(button);
    await userEvent.click(button);
    await canvas.findByText('Thank you');
    await expect(network.requests('POST /orders')).toHaveLength(1);
  },
};
export const DoubleSubmitFixed = withFix(DoubleSubmit);

function Account({ fixed }: Props) {
  const [parts, setParts] = useState(0);
  useEffect(() => {
    let refreshing: Promise<unknown> | undefined;
    async function load(url: string) {
      if ((await get(url)) === 'expired') {
        await (refreshing ??= post('/refresh').finally(() => fixed || (refreshing = undefined)));
      }
      setParts((count) => count + 1);
    }
    void load('/mail');
    void load('/calendar');
  }, [fixed]);
  return <p>{parts} loaded</p>;
}

export const TokenRefreshedTwice: Story = {
  render: (args) => <Account {...args} />,
  parameters: serve(
    answer('GET /mail', FAST, 'expired'),
    answer('GET /calendar', FAST, 'expired'),
    answer('POST /refresh', SLOW, 'token'),
  ),
  play: async ({ canvas }) => {
    await canvas.findByText('2 loaded');
    await expect(network.requests('POST /refresh')).toHaveLength(1);
  },
};
export const TokenRefreshedTwiceFixed = withFix(TokenRefreshedTwice);

function Mirrors({ fixed }: Props) {
  const [report, setReport] = useState('');
  useEffect(() => {
    let mirror = 'nowhere';
    const probes = ['/east', '/west'].map((url) => get(url).then(() => (mirror = 'a mirror')));
    void get('/manifest').then(async (file) => {
      if (fixed) await Promise.any(probes);
      setReport(`${file} from ${mirror}`);
    });
  }, [fixed]);
  return <p role="status">{report}</p>;
}

/** No single change fails it: both probes have to be late. */
export const BothLate: Story = {
  render: (args) => <Mirrors {...args} />,
  parameters: serve(
    answer('GET /east', FAST, 'up'),
    answer('GET /west', FAST, 'up'),
    answer('GET /manifest', SLOW, 'app'),
  ),
  play: async ({ canvas }) => {
    await waitFor(() => expect(canvas.getByRole('status')).not.toBeEmptyDOMElement());
    await expect(canvas.getByRole('status')).toHaveTextContent('app from a mirror');
  },
};
export const BothLateFixed = withFix(BothLate);
