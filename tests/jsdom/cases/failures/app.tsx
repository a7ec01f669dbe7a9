// Components that each lack one state, or none. `load` and `save` stand for any way to reach a server.
import { useEffect, useState, type FormEvent } from 'react';

type Load = () => Promise<string[]>;
type Save = (text: string) => Promise<unknown>;

function useDishes(load: Load) {
  const [state, setState] = useState<{ dishes?: string[]; hasFailed?: boolean }>({});
  useEffect(() => {
    load().then(
      (dishes) => setState({ dishes }),
      () => setState({ hasFailed: true }),
    );
  }, [load]);
  return state;
}

const List = ({ dishes }: { dishes: string[] }) =>
  dishes.length === 0 ? (
    <p>No dishes</p>
  ) : (
    <ul>
      {dishes.map((dish) => (
        <li key={dish}>{dish}</li>
      ))}
    </ul>
  );

export function Sound({ load }: { load: Load }) {
  const { dishes, hasFailed } = useDishes(load);
  return hasFailed ? <p>The menu is away</p> : dishes ? <List dishes={dishes} /> : <p>Loading…</p>;
}

export function StaysLoading({ load }: { load: Load }) {
  const { dishes } = useDishes(load);
  return dishes ? <List dishes={dishes} /> : <p>Loading…</p>;
}

export function LooksEmpty({ load }: { load: Load }) {
  const { dishes = [] } = useDishes(load);
  return <List dishes={dishes} />;
}

export function FirstDish({ load }: { load: Load }) {
  const { dishes, hasFailed } = useDishes(load);
  return hasFailed ? <p>The menu is away</p> : dishes ? <p>{dishes[0]!.trim()}</p> : <div className="spinner" />;
}

/** It shows its spinner after 300 ms, and its error after eleven retries. */
export function Patient({ load }: { load: Load }) {
  const [text, setText] = useState('');
  useEffect(() => {
    const spinner = setTimeout(setText, 300, 'Still looking');
    const attempt = (left: number): unknown =>
      load().then(
        (dishes) => (clearTimeout(spinner), setText(dishes.join() || 'No dishes')),
        () => (left > 0 ? setTimeout(attempt, 4_000, left - 1) : setText('The menu is away')),
      );
    attempt(11);
    return () => clearTimeout(spinner);
  }, [load]);
  return <p>{text}</p>;
}

export function Tracked({ track }: { track: Load }) {
  useEffect(() => void track().catch(() => {}), [track]);
  return <h1>Menu</h1>;
}

export function CarelessForm({ save }: { save: Save }) {
  const [isSaved, setSaved] = useState(false);
  function onSubmit(event: FormEvent) {
    event.preventDefault();
    save('Soup').then(() => setSaved(true), console.error);
  }
  return (
    <form onSubmit={onSubmit}>
      <p>A soup, with bread and…</p>
      <input aria-label="Table" />
      {isSaved ? <p>Ordered</p> : <button>Order</button>}
    </form>
  );
}

export function CarefulForm({ save, onError }: { save: Save; onError?: (text: string) => void }) {
  const [status, setStatus] = useState('');
  function order() {
    setStatus('Ordering…');
    save('Soup').then(
      () => setStatus('Ordered'),
      () => (onError ? (onError('That did not work'), setStatus('')) : setStatus('That did not work')),
    );
  }
  return (
    <>
      <button disabled={status === 'Ordering…'} onClick={order}>
        Order
      </button>
      <p>{status}</p>
    </>
  );
}

/** It does not look at the status, so it takes the server's error for its list. */
export function Trusting() {
  const [dishes, setDishes] = useState<string[]>();
  useEffect(() => {
    fetch('http://localhost/api/dishes')
      .then((response) => response.json())
      .then(setDishes);
  }, []);
  return dishes ? <List dishes={dishes} /> : <p>Loading…</p>;
}

export async function loadByFetch() {
  const response = await fetch('http://localhost/api/dishes');
  if (!response.ok) throw new Error(`Status ${response.status}`);
  return ((await response.json()) as { dishes: string[] }).dishes;
}

export const loadByXhr: Load = () =>
  new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open('GET', 'http://localhost/api/dishes');
    xhr.onload = () =>
      xhr.status === 200 ? resolve(JSON.parse(xhr.responseText).dishes) : reject(new Error('Status'));
    xhr.onerror = reject;
    xhr.send();
  });

/** It learns a task late that it is busy, as it would from a data library. */
export function Chat({ save }: { save: Save }) {
  const [status, setStatus] = useState('');
  function send() {
    setTimeout(setStatus, 0, 'Sending…');
    save('Soup').then(
      () => setTimeout(setStatus, 0, 'Sent'),
      () => setTimeout(setStatus, 0, 'That did not work'),
    );
  }
  return (
    <>
      <textarea aria-label="Message" onKeyDown={({ key }) => key === 'Enter' && status !== 'Sending…' && send()} />
      <p>{status}</p>
    </>
  );
}

/** The test's list is empty, so its screen is the same before the answer, after it and after a failure. */
export function Filter({ load }: { load: Load }) {
  const { dishes = [] } = useDishes(load);
  return (
    <select aria-label="Dish">
      <option>All dishes</option>
      {dishes.map((dish, at) => (
        <option key={at}>{String(dish)}</option>
      ))}
    </select>
  );
}

/** Without a permission, it is right to leave the button out. */
export function Guarded({ load }: { load: Load }) {
  const { dishes: rights } = useDishes(load);
  return <h1>Menu {rights?.includes('menu:write') && <button>Change</button>}</h1>;
}

/** It loads when the page says that it has been scrolled into view. */
export function Below({ load, onReady }: { load: Load; onReady: (show: () => void) => void }) {
  const [text, setText] = useState('Scroll down');
  async function show() {
    setText('Loading…');
    setText((await load().catch(() => ['Loading…'])).join() || 'No dishes');
  }
  useEffect(() => onReady(show));
  return <p>{text}</p>;
}

/** It draws an icon once it has loaded, with or without dishes. That is no report of a failure. */
export function Decorated({ load, icon }: { load: Load; icon: (name: string) => string }) {
  const { dishes, hasFailed } = useDishes(load);
  return dishes || hasFailed ? <p title={icon('plate')}>{dishes?.join() || 'No dishes'}</p> : <p>Loading…</p>;
}

/** Its dishes are only the options of a closed `select`. */
export function Options({ load }: { load: Load }) {
  const { dishes = [] } = useDishes(load);
  return (
    <select aria-label="Dish">
      {['All dishes', ...dishes].map((dish) => (
        <option key={dish}>{dish}</option>
      ))}
    </select>
  );
}
