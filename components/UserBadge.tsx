import type { ReactNode } from 'react';
import type { User } from './api';

/** A user's initial, name and role. */
export function UserBadge({ user }: { user: User }): ReactNode {
  return (
    <div className="row">
      <span className="avatar" aria-hidden>
        {user.name[0]}
      </span>
      <div>
        <h3>{user.name}</h3>
        <p className="muted">{user.role}</p>
      </div>
    </div>
  );
}
