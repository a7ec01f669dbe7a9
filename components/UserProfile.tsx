import { useEffect, useState, type ReactNode } from 'react';
import { ApiError, getUser, type User } from './api';
import { Failure } from './Failure';
import { Loading } from './Loading';
import { UserBadge } from './UserBadge';

/** Fetches a user by id. A new id aborts the request for the old one. */
export function UserProfile({ id }: { id: number }): ReactNode {
  const [user, setUser] = useState<User>();
  const [failure, setFailure] = useState<{ id: number; missing: boolean }>();
  const failed = failure?.id === id;

  useEffect(() => {
    if (failed) return;
    const controller = new AbortController();
    getUser(id, controller.signal).then(setUser, (error: unknown) => {
      if (controller.signal.aborted) return;
      setFailure({ id, missing: error instanceof ApiError && error.status === 404 });
    });
    return () => controller.abort();
  }, [id, failed]);

  function content(): ReactNode {
    if (failed && failure.missing) return <p className="muted">There is no user {id}.</p>;
    if (failed) return <Failure onRetry={() => setFailure(undefined)}>The profile could not be loaded.</Failure>;
    return user?.id === id ? <UserBadge user={user} /> : <Loading>Loading profile…</Loading>;
  }

  return <section className="card">{content()}</section>;
}
