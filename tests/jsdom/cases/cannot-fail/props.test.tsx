// Most of what this component shows comes from its props. Only its tabs wait for data.
import { act, fireEvent, render, screen } from '@testing-library/react';
import { useEffect, useState } from 'react';
import { mocks } from '../parts';
import { after } from './parts';

function Shelf({ books, tabs = [] }) {
  const [loaded, setLoaded] = useState([]);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- it loads once
  useEffect(() => void after(20, tabs).then(setLoaded), []);
  return (
    <div>
      {loaded.map((tab) => (
        <button key={tab} role="tab">
          {tab}
        </button>
      ))}
      {books.map((book) => (
        <p key={book}>{book}</p>
      ))}
      {books.length > 20 && <a href="#next">Next</a>}
    </div>
  );
}

const BOOKS = ['Knots', 'Tides', 'Charts', 'Sails', 'Stars', 'Winds'];

test('sound the books and the tabs', async () => {
  render(<Shelf books={BOOKS} tabs={['New']} />);
  await screen.findByRole('tab', { name: 'New' });
  for (const book of BOOKS) expect(screen.getByText(book)).toBeTruthy();
});

test('sound an absence that the props decide', () => {
  render(<Shelf books={BOOKS} />);
  expect(screen.queryByText('Next')).toBeNull();
});

test('faulty an absence of a role that another test waits for', () => {
  render(<Shelf books={BOOKS} />);
  expect(screen.queryByRole('tab')).toBeNull();
});

function Settings() {
  const [isLoaded, setLoaded] = useState(false);
  const [isOn, setOn] = useState(false);
  useEffect(() => void after(20, true).then(setLoaded), []);
  return isLoaded && <button onClick={() => setOn(true)}>Switch on {isOn && <b>Port</b>}</button>;
}

test('sound a click in a part that has loaded', async () => {
  render(<Settings />);
  fireEvent.click(await screen.findByRole('button'));
  expect(screen.getByText('Port')).toBeTruthy();
});

test('faulty an absence inside a part that has to load', () => {
  render(<Settings />);
  expect(screen.queryByText('Port')).toBeNull();
});

function Link({ load }) {
  const [isOn, setOn] = useState(false);
  useEffect(() => void load().then(setOn, () => {}), [load]);
  return isOn && <a href="#club">Club</a>;
}

test('sound a link that a mock brings', async () => {
  render(<Link load={mocks.fn(async () => true)} />);
  await screen.findByText('Club');
});

test('faulty an absence before a failure that sets no state', () => {
  render(<Link load={mocks.fn(() => Promise.reject(new Error('Closed')))} />);
  expect(screen.queryByText('Club')).toBeNull();
});

function Loans() {
  const [loans, setLoans] = useState();
  useEffect(() => void after(20, ['Knots']).then(setLoans), []);
  return (
    <div>
      <h1>Loans</h1>
      <p>{loans ? `${loans.length} on loan` : 'Bitte warten'}</p>
      {loans?.includes('Tides') && <b>Overdue</b>}
    </div>
  );
}

test('sound a heading that needs no loans', () => {
  render(<Loans />);
  expect(screen.getByText('Loans')).toBeTruthy();
});

test('sound the number of loans', async () => {
  render(<Loans />);
  await screen.findByText('1 on loan');
});

test('faulty an absence beside a text that the work replaces', () => {
  render(<Loans />);
  expect(screen.queryByText('Overdue')).toBeNull();
});

function Search() {
  const [hints, setHints] = useState([]);
  useEffect(() => void after(20, ['Knots']).then(setHints), []);
  return <p title={hints.join()}>Search the shelves…</p>;
}

test('sound a prompt that needs no hints', () => {
  render(<Search />);
  expect(screen.getByText('Search the shelves…')).toBeTruthy();
});

test('sound an absence beside an ellipsis that stays', () => {
  render(<Search />);
  expect(screen.queryByText('Clear')).toBeNull();
});

test('sound a lazy export is not run to see where a timer leads', () => {
  let loads = 0;
  const lazy = Object.defineProperty({ __esModule: true }, 'track', { get: () => (loads++, () => {}) });
  function Tracked() {
    useEffect(() => {
      const timer = setTimeout(() => lazy.track(), 500);
      return () => clearTimeout(timer);
    }, []);
    return null;
  }
  lazyLoads = () => loads;
  render(<Tracked />);
  expect(screen.queryByText('Error')).toBeNull();
});

let lazyLoads = () => 0;
afterAll(() => expect(lazyLoads()).toBe(0));

function Catalogue({ load, ownerDelay }) {
  const [[books, owner, query], setAll] = useState([]);
  useEffect(() => void load().then((all) => setAll(([, ...rest]) => [all, ...rest])), [load]);
  useEffect(() => {
    if (ownerDelay) void after(ownerDelay, true).then((one) => setAll(([all, , rest]) => [all, one, rest]));
  }, [ownerDelay]);
  useEffect(() => {
    const debounce = setTimeout(() => setAll(([all, one]) => [all, one, '']), 900);
    return () => clearTimeout(debounce);
  }, []);
  return (
    <div title={query}>{[books ?? 'One moment', owner && 'Ada'].map((text) => text && <p key={text}>{text}</p>)}</div>
  );
}

test('sound a refusal', async () => {
  render(<Catalogue load={mocks.fn(async () => 'Denied')} />);
  await screen.findByText('Denied');
});

test('sound an absence after the result, beside a debounce', async () => {
  render(<Catalogue load={mocks.fn(async () => 'Knots')} />);
  await act(async () => {});
  expect(screen.queryByText('Denied')).toBeNull();
});

test('sound an absence while a mock is held, beside other work', async () => {
  render(<Catalogue load={mocks.fn(() => new Promise(() => {}))} ownerDelay={20} />);
  expect(screen.getByText('One moment')).toBeTruthy();
  expect(screen.queryByText('Ada')).toBeNull();
});

test('sound a text that outlasts other work', async () => {
  render(<Catalogue load={mocks.fn(() => new Promise(() => {}))} ownerDelay={20} />);
  await screen.findByText('Ada');
  expect(screen.getByText('One moment')).toBeTruthy();
});

test('sound an absence in the pause of a poll', async () => {
  const check = mocks.fn(async () => 'Ready');
  function Status() {
    const [status, setStatus] = useState();
    useEffect(
      () =>
        void check()
          .then(setStatus)
          .then(() => after(30_000, 'Later'))
          .then(setStatus),
      [],
    );
    return <p>{status}</p>;
  }
  render(<Status />);
  await act(async () => {});
  expect(screen.queryByText('Remove')).toBeNull();
});
