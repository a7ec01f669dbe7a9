import { useState, type ReactNode } from 'react';
import type { User } from './api';
import { Failure } from './Failure';
import { Loading } from './Loading';
import { useResource } from './use-resource';
import { UserBadge } from './UserBadge';

/** Loads its users when asked to. */
export function UserList(): ReactNode {
  const [asked, setAsked] = useState(false);
  const users = useResource<User[]>(asked ? '/api/users' : undefined);

  return (
    <section className="card">
      <h2>Crew</h2>
      {!asked && <button onClick={() => setAsked(true)}>Load users</button>}
      {users.status === 'loading' && <Loading>Loading users…</Loading>}
      {users.status === 'failed' && <Failure>The users could not be loaded.</Failure>}
      {users.status === 'loaded' && (
        <ul className="list">
          {users.data.map((user) => (
            <li key={user.id}>
              <UserBadge user={user} />
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
