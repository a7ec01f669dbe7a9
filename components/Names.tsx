import type { ReactNode } from 'react';
import { Failure } from './Failure';
import { Loading } from './Loading';
import type { Resource } from './use-resource';

interface Props {
  names: Resource<string[]>;
  /** What they are the names of, in the plural. */
  of: string;
}

/** A list of names from the server, in whichever state it is. */
export function Names({ names, of }: Props): ReactNode {
  if (names.status === 'loading') return <Loading>Loading {of}…</Loading>;
  if (names.status === 'failed') return <Failure>The {of} could not be loaded.</Failure>;
  if (names.status !== 'loaded') return null;
  if (names.data.length === 0) return <p className="muted">No {of} found.</p>;

  return (
    <ul className="list" aria-label={of}>
      {names.data.map((name) => (
        <li key={name}>{name}</li>
      ))}
    </ul>
  );
}
