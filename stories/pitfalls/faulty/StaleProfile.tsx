import { useEffect, useState, type ReactNode } from 'react';
import { getUser, type User } from '../../../components/api';
import { Loading } from '../../../components/Loading';
import { UserBadge } from '../../../components/UserBadge';

/** Faulty: it shows whichever response comes last, for whichever id. */
export function StaleProfile({ id }: { id: number }): ReactNode {
  const [user, setUser] = useState<User>();

  useEffect(() => {
    getUser(id).then(setUser, () => {});
  }, [id]);

  return <section className="card">{user ? <UserBadge user={user} /> : <Loading>Loading profile…</Loading>}</section>;
}
