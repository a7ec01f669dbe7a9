import { useEffect, useState, type ReactNode } from 'react';
import { getUser, type User } from '../../../components/api';
import { Loading } from '../../../components/Loading';
import { UserBadge } from '../../../components/UserBadge';

/** Faulty: with no dependency array, the effect runs again after the render that its own response causes. */
export function EffectWithoutDependencies(): ReactNode {
  const [user, setUser] = useState<User>();

  // eslint-disable-next-line react-hooks/exhaustive-deps -- the mistake on show
  useEffect(() => {
    const controller = new AbortController();
    getUser(1, controller.signal).then(setUser, () => {});
    return () => controller.abort();
  });

  return <section className="card">{user ? <UserBadge user={user} /> : <Loading>Loading profile…</Loading>}</section>;
}
