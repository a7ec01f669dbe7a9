// Components whose states are shown by parts of the application that their tests leave out.
import { createContext, useContext, useEffect, useState, type ReactNode } from 'react';

const Guest = createContext<string | undefined>(undefined);

export function GuestProvider({ load, children }: { load: () => Promise<string>; children: ReactNode }) {
  const [guest, setGuest] = useState<string>();
  useEffect(() => void load().then(setGuest, () => {}), [load]);
  return <Guest.Provider value={guest}>{children}</Guest.Provider>;
}

export const Greeting = () => (
  <>
    <h1>Welcome</h1>
    <p>{useContext(Guest)}</p>
  </>
);

let state = { notices: [] as { text: string }[] };
const notify = (text: string) => (state = Object.assign({}, state, { notices: [...state.notices, { text }] }));

/** Its menu closes by a class, and its failure goes into a store of notices. */
export function Cancel({ cancel }: { cancel: () => Promise<void> }) {
  const [[isOpen, status], setState] = useState([true, '']);
  function onClick() {
    setState([false, 'Cancelling…']);
    cancel().then(
      () => setState([false, 'Cancelled']),
      () => (notify('That did not work'), setState([false, ''])),
    );
  }
  return (
    <div className={isOpen ? 'menu show' : 'menu'}>
      <button onClick={onClick}>Cancel</button>
      <p>{status}</p>
    </div>
  );
}

/** While the browser is offline, a banner elsewhere says so. */
export function Special({ load }: { load: () => Promise<string> }) {
  const [text, setText] = useState('Loading…');
  useEffect(() => void load().then(setText, () => navigator.onLine && setText('The menu is away')), [load]);
  return <p>{text}</p>;
}
