import { useState, type ReactNode } from 'react';
import { getUser, type User } from '../../../components/api';
import { Loading } from '../../../components/Loading';
import { UserBadge } from '../../../components/UserBadge';

/** Faulty: each render fetches, and each response renders. */
export function FetchInRender(): ReactNode {
  const [user, setUser] = useState<User>();

  getUser(1).then(setUser, () => {});

  return <section className="card">{user ? <UserBadge user={user} /> : <Loading>Loading profile…</Loading>}</section>;
}
