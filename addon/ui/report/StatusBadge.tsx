import type { ReactElement } from 'react';
import type { Status } from './report';
import { STATUS_LABELS } from './wording';

export function StatusBadge({ status }: { status: Status }): ReactElement {
  return (
    <span className="report-badge" data-tone={status}>
      {STATUS_LABELS[status]}
    </span>
  );
}
