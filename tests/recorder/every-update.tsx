import React, {
  Component,
  forwardRef,
  memo,
  Suspense,
  useEffect,
  useReducer,
  useState,
  useSyncExternalStore,
  useTransition,
} from 'react';
import { createPortal } from 'react-dom';
import { createRoot } from 'react-dom/client';

/** One way to cause each kind of update from outside React. The components below fill it in as they render. */
export const triggers = {};

function Plain() {
  const [count, setCount] = useState(0);
  triggers.state = () => setCount((previous) => previous + 1);
  return <button onClick={triggers.state}>Plain {count}</button>;
}

function Reduced() {
  const [total, dispatch] = useReducer((sum, amount) => sum + amount, 10);
  triggers.reducer = () => dispatch(5);
  return <p>{total}</p>;
}

class Classy extends Component {
  state = { size: 1, other: true };
  render() {
    triggers.class = () => this.setState({ size: this.state.size + 1 });
    triggers.force = () => this.forceUpdate();
    return <p>{this.state.size}</p>;
  }
}

function Stored({ store }) {
  const level = useSyncExternalStore(store.subscribe, store.read);
  return <p>{level}</p>;
}

function Transitioning() {
  const [isPending, start] = useTransition();
  const [tab, setTab] = useState(0);
  triggers.transition = () => start(() => setTab((previous) => previous + 1));
  return <p>{isPending ? 'pending' : tab}</p>;
}

function Acting() {
  const [saved, save] = React.useActionState((previous, amount) => previous + amount, 0);
  const [shown, show] = React.useOptimistic(saved);
  triggers.action = () => React.startTransition(() => save(2));
  triggers.optimistic = () => React.startTransition(() => show(99));
  return <p>{shown}</p>;
}

const Memoized = memo(function Memoized() {
  const [word, setWord] = useState('a');
  triggers.memo = () => setWord((previous) => `${previous}a`);
  return <p>{word}</p>;
});

const Forwarded = forwardRef((_props, ref) => {
  const [turns, setTurns] = useState(0);
  triggers.forwardRef = () => setTurns((previous) => previous + 1);
  return <p ref={ref}>{turns}</p>;
});

function Elsewhere({ trigger }) {
  const [visits, setVisits] = useState(0);
  triggers[trigger] = () => setVisits((previous) => previous + 1);
  return <p>{visits}</p>;
}

function SecondRoot() {
  useEffect(() => {
    const root = createRoot(document.createElement('div'));
    triggers.root = () => root.render(<Elsewhere trigger="secondRoot" />);
    triggers.root();
    return () => queueMicrotask(() => root.unmount());
  }, []);
  return null;
}

function Resource({ resource }) {
  if (!resource.done) throw resource.promise;
  return <p>resolved</p>;
}

export function makeProps() {
  const listeners = new Set();
  let level = 0;
  triggers.store = () => {
    level++;
    listeners.forEach((listener) => listener());
  };
  const resource = { done: false };
  resource.promise = new Promise((resolve) => (triggers.suspense = resolve)).then(() => (resource.done = true));
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  return { store: { subscribe, read: () => level }, resource };
}

export function EveryUpdate({ store, resource }) {
  return (
    <>
      <Plain />
      <Reduced />
      <Classy />
      <Stored store={store} />
      <Transitioning />
      {'useActionState' in React && <Acting />}
      <Memoized />
      <Forwarded />
      {createPortal(<Elsewhere trigger="portal" />, document.body)}
      <SecondRoot />
      <Suspense>
        <Resource resource={resource} />
      </Suspense>
    </>
  );
}
