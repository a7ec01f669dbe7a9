import { useState, useTransition, type ReactNode } from 'react';
import { getUser, type User } from '../api';
import { Failure } from '../Failure';
import { UserBadge } from '../UserBadge';

/** Keeps one user on screen while a transition fetches the next. */
export function CrewPager({ first }: { first: User }): ReactNode {
  const [page, setPage] = useState({ user: first, failed: false });
  const [pending, startTransition] = useTransition();
  const { user, failed } = page;

  async function next(): Promise<void> {
    const found = await getUser(user.id + 1).catch(() => undefined);
    // After an await, an update is no longer part of the transition unless it is marked again.
    startTransition(() => setPage({ user: found ?? user, failed: !found }));
  }

  return (
    <section className="card" aria-busy={pending}>
      <UserBadge user={user} />
      <button disabled={pending} onClick={() => startTransition(next)}>
        {pending ? 'Fetching…' : 'Next'}
      </button>
      {failed && <Failure>The next user could not be loaded.</Failure>}
    </section>
  );
}
