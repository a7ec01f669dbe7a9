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

export const routes = [
  { path: '/', loader: async () => ['Soup'], element: <Menu />, ...states },
  { path: '/bare', loader: () => ['Soup'], Component: Menu },
  { path: '/order', action: async () => ({ isOrdered: true }), Component: Order, ...states },
];
