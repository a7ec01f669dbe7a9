import type { ReactNode } from 'react';
import { useResource } from './use-resource';

/** A repository's icon, which loads its own outline. The space stays empty until then. */
export function RepositoryIcon({ name }: { name: string }): ReactNode {
  const icon = useResource<{ label: string; path: string }>(`/api/icons/${name}`);

  return (
    <span className="avatar">
      {icon.status === 'loaded' && (
        <svg role="img" aria-label={icon.data.label} width="22" height="22" viewBox="0 0 24 24">
          <path d={icon.data.path} fill="currentColor" />
        </svg>
      )}
    </span>
  );
}
