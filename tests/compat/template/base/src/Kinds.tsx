import { Component, useReducer, useState, useSyncExternalStore, useTransition } from 'react';

let stored = 0;
const listeners = new Set<() => void>();

export const store = {
  get: () => stored,
  raise() {
    stored++;
    listeners.forEach((listener) => listener());
  },
  subscribe(listener: () => void) {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  },
};

class Toggle extends Component {
  state = { on: false };
  render() {
    return <button onClick={() => this.setState({ on: true })}>Class</button>;
  }
}

export function Kinds() {
  const [total, add] = useReducer((sum: number, amount: number) => sum + amount, 0);
  const level = useSyncExternalStore(store.subscribe, store.get);
  const [tab, setTab] = useState('first');
  const [pending, startTransition] = useTransition();
  return (
    <>
      <Toggle />
      <button onClick={() => add(2)}>Reducer</button>
      <button onClick={() => startTransition(() => setTab('second'))}>Transition</button>
      <output aria-busy={pending}>{[total, level, tab].join()}</output>
    </>
  );
}
