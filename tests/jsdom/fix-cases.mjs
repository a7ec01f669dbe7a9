// Test files whose findings `fix` must repair cause by cause.
const HEAD = `import { fireEvent, render, screen } from '@testing-library/react';
import { Dish } from '../cases/parts';
import { Drawer } from './Drawer';`;

export const SUPPORT = {
  'tsconfig.json': JSON.stringify({ compilerOptions: { jsx: 'react-jsx', module: 'preserve', target: 'es2022' } }),
  'Drawer.tsx': `import { useEffect, useState } from 'react';
export function Drawer({ title = 'Menu' }) {
  const [, setPlaced] = useState(0);
  const place = () => void Promise.resolve().then(() => setPlaced((count) => count + 1));
  useEffect(place, []);
  return <button onClick={place}>{title}</button>;
}\n`,
  'Chart.tsx': `import { useEffect, useState } from 'react';
export function Chart() {
  const [isDrawn, setDrawn] = useState(false);
  useEffect(() => void Promise.resolve().then(() => setDrawn(true)), []);
  return <div>{isDrawn && <canvas data-testid="chart" />}</div>;
}\n`,
  'store.ts': `const listeners = new Set();
export const store = {
  total: 0,
  subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
  set(total) {
    store.total = total;
    for (const listener of listeners) listener();
  },
};
const bus = new EventTarget();
bus.addEventListener('sale', () => store.set(8));
export const announce = () => void bus.dispatchEvent(new Event('sale'));
export const dispatch = (total, layers = 40) => void (layers > 0 ? dispatch(total, layers - 1) : store.set(total));\n`,
  'utils.ts': `export * from '@testing-library/react';\n`,
  'pause.ts': `export async function pause() {\n  await new Promise((resolve) => setTimeout(resolve));\n}\n`,
  'drain.ts': `import { act } from '@testing-library/react';\nexport const drain = () => act(async () => {});\nexport const TITLE = 'Wine';\n`,
};

export const SHARED_CAUSES = {
  hook: `${HEAD}
beforeEach(() => {
  render(<Dish load={async () => 'Soup'} />);
});
test('one', () => expect(document.querySelector('h1')).toBeTruthy());
test('two', () => expect(document.querySelectorAll('h1')).toHaveLength(1));
`,
  helper: `${HEAD}
const show = (ui) => render(ui);
const serve = (dish) => show(<Dish load={async () => dish} />);
test('pie', () => {
  const { container } = serve('Pie');
  expect(container.children).toHaveLength(1);
});
test('tart', () => {
  serve('Tart');
  expect(screen.getAllByRole('heading')).toHaveLength(1);
});
test('flan', () => {
  serve('Flan');
  expect(screen.getByRole('heading').tagName).toBe('H1');
});
test('plain', () => {
  show(<p />);
  expect(screen.queryByRole('heading')).toBeNull();
});
`,
  rows: `${HEAD}
test.each([true, false])('open: %s', (isOpen) => {
  render(<Drawer title={isOpen ? 'Close' : 'Open'} />);
  expect(screen.getByRole('button')).toBeTruthy();
  if (isOpen) expect(screen.queryByText('Open')).toBeNull();
});
`,
  flush: `${HEAD}
import { pause } from './pause';
test('tea', async () => {
  render(<Drawer title="Tea" />);
  await pause();
  expect(screen.getByText('Tea')).toBeTruthy();
});
test('coffee', async () => {
  render(<Drawer title="Coffee" />);
  await pause();
  expect(screen.getByText('Coffee')).toBeTruthy();
});
`,
  ownHelper: `${HEAD}
import { TITLE } from './drain';
test('wine', () => {
  render(<Drawer title={TITLE} />);
  expect(screen.getByText(TITLE)).toBeTruthy();
});
`,
  habit: `${HEAD}
import { waitForElementToBeRemoved } from '@testing-library/react';
const loaded = () => waitForElementToBeRemoved(() => screen.queryByText('Loading'));
test('waits', async () => {
  render(<Dish load={async () => 'Stew'} />);
  await loaded();
});
test('waits too', async () => {
  render(<Dish load={async () => 'Curry'} />);
  await loaded();
});
test('does not wait', () => {
  render(<Dish load={async () => 'Broth'} />);
  expect(screen.getByRole('heading')).toBeTruthy();
});
`,
  actions: `${HEAD}
test('clicks twice', () => {
  const { getByRole } = render(<Drawer />);
  fireEvent.click(screen.getByRole('button'));
  fireEvent.click(screen.getByRole('button'));
  expect(getByRole('button').textContent).toBe('Menu');
});
`,
  varies: `${HEAD}
test('by day', () => {
  render(<Dish load={async () => \`Soup of \${new Date().toDateString()}\`} />);
  expect(screen.getByText('Loading')).toBeTruthy();
});
test('by run', () => {
  render(<Dish load={async () => Math.random().toString(36).slice(2)} />);
  expect(screen.getByText('Loading')).toBeTruthy();
});
`,
  reset: `import { act, render, screen } from '@testing-library/react';
import { useSyncExternalStore } from 'react';
import { store } from './store';
const Till = () => <p>{useSyncExternalStore(store.subscribe, () => store.total)}</p>;
describe('till', () => {
  afterEach(() => {
    store.set(0);
  });
  test.each([1, 2])('rings up %s', (total) => {
    render(<Till />);
    act(() => store.set(total));
    expect(screen.getByText(total)).toBeTruthy();
  });
  test('adds up', () => {
    render(<Till />);
    store.set(3);
    store.set(4);
    expect(store.total).toBe(4);
    store.set(5);
  });
});
`,
  middleware: `import { render } from '@testing-library/react';
import { useSyncExternalStore } from 'react';
import { announce, dispatch, store } from './store';
const Till = () => <p>{useSyncExternalStore(store.subscribe, () => store.total)}</p>;
test('dispatches', () => {
  render(<Till />);
  dispatch(9);
});
test('dispatches on an event bus', () => {
  render(<Till />);
  announce();
});
`,
  lastQuery: `${HEAD}
test('keeps its footer', () => {
  render(<><Dish load={async () => 'Special offer'} /><p>Footer</p></>);
  expect(document.title).toBe('');
  expect(screen.getByText('Footer')).toBeTruthy();
});
`,
  laterAction: `${HEAD}
import { useEffect, useState } from 'react';
function Select() {
  const [[, setPlaced], [isOpen, setOpen]] = [useState(false), useState(false)];
  useEffect(() => void Promise.resolve().then(() => setPlaced(true)), []);
  return <><button onClick={() => setOpen(true)}>Size</button><p hidden={!isOpen}>Large</p></>;
}
test('opens', async () => {
  render(<Select />);
  fireEvent.click(screen.getByText('Size'));
  await screen.findByText('Large');
});
test('has a button', () => {
  render(<Select />);
  expect(screen.getByText('Size')).toBeTruthy();
});
`,
  testId: `import { render } from './utils';
import { Chart } from './Chart';
test('draws', () => {
  render(<Chart />);
});
`,
  repeats: `${HEAD}
import { useEffect, useState } from 'react';
function Orders() {
  const [rows, setRows] = useState([]);
  useEffect(() => void Promise.resolve().then(() => setRows([...'abcdefghi'])), []);
  return <div>{rows.map((row) => <p key={row}>{'ai'.includes(row) ? 'Ready to serve' : row}</p>)}</div>;
}
test('lists', () => {
  render(<Orders />);
});
`,
  insideAct: `${HEAD}
import { act } from '@testing-library/react';
import { useState } from 'react';
function Bell() {
  const [text, setText] = useState('Ring');
  return <button onClick={() => void Promise.resolve('Rung').then(setText)}>{text}</button>;
}
test('rings in one line', () => {
  render(<Bell />);
  act(() => void fireEvent.click(screen.getByRole('button')));
});
test('rings in a block', () => {
  render(<Bell />);
  act(() => {
    fireEvent.click(screen.getByRole('button'));
  });
});
`,
  snapshot: `${HEAD}
test('while it loads', () => {
  const { container } = render(<Dish load={async () => 'Pasta'} />);
  expect(container.textContent).toMatchInlineSnapshot('"Loading"');
});
`,
  suspends: `${HEAD}
import { Suspense, use } from 'react';
const Order = ({ order }) => <p>{use(order)}</p>;
test('suspends', async () => {
  const { container } = render(<Suspense><Order order={Promise.resolve('Rice')} /></Suspense>);
  expect(container).toBeTruthy();
});
`,
  swallows: `${HEAD}
test('swallows', async () => {
  render(<p>Closed</p>);
  await screen.findByText('Open', {}, { timeout: 20 }).catch(() => {});
  expect(screen.getByText('Closed')).toBeTruthy();
});
`,
};

/** By file, the lines with `await` or `act` that `fix` must write, and no others. */
export const NEW_WAITS = {
  'actions.test.tsx': ["expect((await findByRole('button')).textContent).toBe('Menu');"],
  'habit.test.tsx': ['await loaded();'],
  'helper.test.tsx': [
    "await waitFor(() => expect(screen.queryAllByText('Loading')).toHaveLength(0));",
    "const { container } = await serve('Pie');",
    "await serve('Tart');",
    "await serve('Flan');",
  ],
  'hook.test.tsx': ["await screen.findByRole('heading', { name: 'Soup' });"],
  'insideAct.test.tsx': Array(2).fill("await screen.findByRole('button', { name: 'Rung' });"),
  'lastQuery.test.tsx': ["expect(await screen.findByText('Footer')).toBeTruthy();"],
  'laterAction.test.tsx': ["expect(await screen.findByText('Size')).toBeTruthy();"],
  'middleware.test.tsx': [],
  'ownHelper.test.tsx': ['await drain();'],
  'pause.ts': ['await act(async () => {', 'await new Promise((resolve) => setTimeout(resolve));'],
  'reset.test.tsx': [],
  'rows.test.tsx': ["expect(await screen.findByRole('button')).toBeTruthy();"],
  'repeats.test.tsx': ["await screen.findByText('b');"],
  'snapshot.test.tsx': ["await screen.findByRole('heading', { name: 'Pasta' });"],
  'testId.test.tsx': ["await screen.findByTestId('chart');"],
  'suspends.test.tsx': [
    "const { container } = await act(async () => render(<Suspense><Order order={Promise.resolve('Rice')} /></Suspense>));",
  ],
  'swallows.test.tsx': ["await expect(screen.findByText('Open', {}, { timeout: 20 })).rejects.toBeDefined();"],
  'varies.test.tsx': Array(2).fill("await waitFor(() => expect(screen.queryAllByText('Loading')).toHaveLength(0));"),
};
