import { useFetcher, useLoaderData } from 'react-router';

export function Menu() {
  const dishes = useLoaderData<string[]>();
  return <p>{dishes.join() || 'No dishes'}</p>;
}

function Order() {
  const { state, data, submit } = useFetcher();
  return (
    <>
      <button onClick={() => submit({ dish: 'Soup' }, { method: 'post', encType: 'application/json' })}>Order</button>
      <p>{state === 'idle' ? data?.isOrdered && 'Ordered' : 'Ordering…'}</p>
    </>
  );
}

const states = { hydrateFallbackElement: <p>Loading…</p>, errorElement: <p>The menu is away</p> };

async function send({ request }: { request: Request }) {
  const response = await fetch('/api/orders', { method: 'POST', body: await request.text() });
  if (!response.ok) throw new Error('Refused');
  return { isOrdered: true };
}

export const routes = [
  { path: '/send', action: send, Component: Order, ...states },
  { path: '/', loader: async () => ['Soup'], element: <Menu />, ...states },
  { path: '/bare', loader: () => ['Soup'], Component: Menu },
  { path: '/order', action: async () => ({ isOrdered: true }), Component: Order, ...states },
];
