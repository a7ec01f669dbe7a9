import type { ReactElement } from 'react';
import type { Status } from './report';
import { STATUS_LABELS, STATUS_MEANINGS } from './wording';

export function StatusBadge({ status }: { status: Status }): ReactElement {
  return (
    <span className="report-badge" data-tone={status} title={STATUS_MEANINGS[status]}>
      {STATUS_LABELS[status]}
    </span>
  );
}
