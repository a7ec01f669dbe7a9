import type { Meta, StoryObj } from '@storybook/react';
import { act, useState } from 'react';
import { flushSync } from 'react-dom';

export default { title: 'Work' } satisfies Meta;

const BRANCHES = 10;
/** Set on the side `floor` only. */
const takeStack = Reflect.get(globalThis, 'takeStack') as (() => void) | undefined;
let setCount: (count: number) => void;

function Counter() {
  const [count, set] = useState(0);
  setCount = set;
  function onClick() {
    takeStack?.();
    set((before) => before + 1);
  }
  return <output onClick={onClick}>{count}</output>;
}

/** `size` components in all, each with a state, and each of which renders again when `count` changes. */
function Branch({ size, count }: { size: number; count: number }) {
  const [label] = useState(size);
  const below = Array.from({ length: BRANCHES }, (_, at) => Math.floor((size - 1 + at) / BRANCHES)).filter(Boolean);
  return (
    <div title={`${label}`}>
      {below.length ? below.map((part, at) => <Branch key={at} size={part} count={count} />) : count}
    </div>
  );
}

function Tree({ size }: { size: number }) {
  const [count, set] = useState(0);
  setCount = set;
  return (
    <>
      <output>{count}</output>
      <Branch size={size - 1} count={count} />
    </>
  );
}

/** Inside `act`, or React's warning for each update would be most of the time on every side. */
const updating = (times: number, update: (count: number) => void): StoryObj => ({
  render: () => <Counter />,
  play({ canvasElement }) {
    const flag = Reflect.get(globalThis, 'IS_REACT_ACT_ENVIRONMENT');
    Reflect.set(globalThis, 'IS_REACT_ACT_ENVIRONMENT', true);
    act(() => {
      for (let count = 1; count <= times; count++) update(count);
    });
    Reflect.set(globalThis, 'IS_REACT_ACT_ENVIRONMENT', flag);
    if (canvasElement.querySelector('output')?.textContent !== `${times}`) throw new Error('An update was lost.');
  },
});

const rendered = (count: number) => flushSync(() => setCount(count));
const batched = (count: number) => setCount(count);
const clicked = () =>
  flushSync(() => {
    takeStack?.();
    document.querySelector('output')!.click();
  });
const tree = (size: number): StoryObj => ({ ...updating(1, batched), render: () => <Tree size={size} /> });

export const Blank: StoryObj = { render: () => <p /> };
export const Renders = updating(10_000, rendered);
export const RendersLarge = updating(100_000, rendered);
export const Batch = updating(10_000, batched);
export const BatchLarge = updating(100_000, batched);
export const Causes = updating(2000, clicked);
export const CausesLarge = updating(20_000, clicked);
export const Wide = tree(5000);
export const WideLarge = tree(50_000);
