import type { ComponentType, ReactNode } from 'react';
import { RepositoryIcon } from './RepositoryIcon';

interface Props {
  name: string;
  description: string;
  /** Draws the icon. */
  Icon?: ComponentType<{ name: string }>;
}

/** Renders at once. Only its icon is asynchronous. */
export function RepositoryItem({ name, description, Icon = RepositoryIcon }: Props): ReactNode {
  return (
    <article className="card">
      <div className="row">
        <Icon name={name} />
        <div>
          <h2>{name}</h2>
          <p className="muted">{description}</p>
        </div>
      </div>
    </article>
  );
}
