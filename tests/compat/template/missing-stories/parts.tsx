// Components that have every state, for stories that show none of them.
import { useEffect, useState } from 'react';

type Load = () => Promise<string[]>;

export function List({ load, what }: { load: Load; what: string }) {
  const [state, setState] = useState<{ items?: string[]; error?: Error }>({});
  useEffect(() => {
    load().then(
      (items) => setState({ items }),
      (error: Error) => setState({ error }),
    );
  }, [load]);
  if (state.error) return <p role="alert">{`No ${what} today: ${state.error.message}`}</p>;
  if (!state.items && what === 'bottles') return <div className="h-4 skeleton" />;
  if (!state.items) return <progress aria-label={`Loading ${what}`} />;
  return <p>{state.items.join() || `We are out of ${what}`}</p>;
}

const from = (url: string) => async () => {
  const response = await fetch(url);
  const body = await response.json();
  if (!response.ok) throw new Error(body.detail ?? 'Unknown');
  return body.items as string[];
};
const [dishes, wines] = [from('/api/dishes?day=1'), from('/api/wines')];

export const Menu = () => (
  <>
    <List load={dishes} what="dishes" />
    <List load={wines} what="wines" />
  </>
);

export const cellar = { bottles: wines };
const bottles = () => cellar.bottles();
export const Cellar = () => <List load={bottles} what="bottles" />;

export function Order({ onOrder, dish }: { onOrder: (dish: string) => Promise<void>; dish: string }) {
  const [status, setStatus] = useState('');
  function order() {
    setStatus('busy');
    onOrder(dish).then(
      () => setStatus('Ordered'),
      () => setStatus('That did not work'),
    );
  }
  return (
    <>
      <button disabled={status === 'busy'} onClick={order}>
        Order
      </button>
      {status !== 'busy' && <p>{status}</p>}
    </>
  );
}
