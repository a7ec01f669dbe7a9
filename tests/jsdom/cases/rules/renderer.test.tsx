import { act, useEffect, useState, useSyncExternalStore } from 'react';
import { create } from 'react-test-renderer';

beforeEach(() => void (globalThis.IS_REACT_ACT_ENVIRONMENT = true));

function Berth({ assigned }) {
  const [berth, setBerth] = useState('none');
  useEffect(() => void assigned.then((name) => setBerth(name)), [assigned]); // @berth
  return berth;
}

test('the test renderer updates outside act', async () => {
  const assigned = Promise.resolve('B4');
  let tree;
  act(() => void (tree = create(<Berth assigned={assigned} />)));
  await assigned;
  await act(async () => {});
  expect(tree.toJSON()).toBe('B4');
});

test('the test renderer hears from a store inside act', () => {
  const listeners = new Set();
  let depth = 1;
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  const Port = () => useSyncExternalStore(subscribe, () => depth);
  const Starboard = () => useSyncExternalStore(subscribe, () => -depth);
  let tree;
  act(() => void (tree = create([<Port key="port" />, <Starboard key="starboard" />])));
  act(() => {
    depth = 2;
    listeners.forEach((listener) => listener());
  });
  expect(tree.toJSON()).toEqual(['2', '-2']);
});
