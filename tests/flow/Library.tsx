// Components on a real library, whose ripples, transitions and spinners a flow must see through.
import {
  Alert,
  Button,
  Checkbox,
  CircularProgress,
  Dialog,
  DialogActions,
  DialogTitle,
  FormControlLabel,
  Skeleton,
  Snackbar,
} from '@mui/material';
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';

async function load(url, init) {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

function Berths() {
  const { data, isError, refetch } = useQuery({ queryKey: ['berths'], queryFn: () => load('/berths') });
  if (isError)
    return (
      <Alert severity="error" action={<Button onClick={() => refetch()}>Opnieuw</Button>}>
        De haven antwoordt niet.
      </Alert>
    );
  if (!data) return ['a', 'b'].map((key) => <Skeleton key={key} height={48} />);
  return data.length > 0 ? data.map((name) => <h3 key={name}>{name}</h3>) : <p>Geen ligplaatsen</p>;
}

export function Harbour({ retry = 0 }) {
  const [client] = useState(() => new QueryClient({ defaultOptions: { queries: { retry, retryDelay: 40 } } }));
  return (
    <QueryClientProvider client={client}>
      <h2>Haven</h2>
      <Berths />
    </QueryClientProvider>
  );
}

export function Booking() {
  const [stage, setStage] = useState('closed');
  function release() {
    setStage('busy');
    load('/booking', { method: 'DELETE' }).then(
      () => setStage('released'),
      () => setStage('kept'),
    );
  }
  return (
    <>
      <Button onClick={() => setStage('open')}>Release berth</Button>
      <Dialog open={stage !== 'closed' && stage !== 'released'}>
        <DialogTitle>Give it up?</DialogTitle>
        {stage === 'kept' && <Alert severity="info">The boat is still there.</Alert>}
        <DialogActions>
          {stage === 'busy' ? <CircularProgress /> : <Button onClick={release}>Confirm</Button>}
        </DialogActions>
      </Dialog>
      <Snackbar open={stage === 'released'} message="Berth released" />
    </>
  );
}

export function ShorePower() {
  const [on, setOn] = useState(false);
  function turnOn() {
    setOn(true);
    load('/power', { method: 'PUT' }).catch(() => setOn(false));
  }
  return <FormControlLabel label="Shore power" control={<Checkbox checked={on} onChange={turnOn} />} />;
}

export function Skipper() {
  const [result, setResult] = useState();
  useEffect(
    () => void load('/graphql', { method: 'POST', body: JSON.stringify({ query: '{ skipper }' }) }).then(setResult),
    [],
  );
  if (!result) return <p>Un instant</p>;
  return <p>{result.data ? `Bonjour ${result.data.skipper}` : 'Reconnectez-vous'}</p>;
}

/** It has no answer to a failure of its first request, breaks at one of its second, and tells of one of its third. */
export function Logbook() {
  const [boat, setBoat] = useState();
  const [entries, setEntries] = useState();
  const [saved, setSaved] = useState('');
  useEffect(() => void load('/boat').then(setBoat, () => {}), []);
  useEffect(() => void (boat && load('/entries').then(setEntries, () => setEntries(null))), [boat]);
  function sign() {
    localStorage.signed = 'yes';
    load('/signature', { method: 'POST' }).then(
      () => setSaved('Signed'),
      () => setSaved('Not signed'),
    );
  }
  if (!boat) return <CircularProgress />;
  return (
    <>
      <h2>{boat.name}</h2>
      {entries === undefined ? <Skeleton /> : <button onClick={sign}>Sign {entries.length} entries</button>}
      <p>{saved}</p>
    </>
  );
}

export function Buoys() {
  const [count, setCount] = useState();
  useEffect(() => {
    const all = Array.from({ length: 14 }, (_, buoy) => load(`/buoys/${buoy}`));
    Promise.all(all).then(
      ({ length }) => setCount(`${length} buoys`),
      () => setCount('No chart'),
    );
  }, []);
  return <p>{count ?? 'Sounding'}</p>;
}
