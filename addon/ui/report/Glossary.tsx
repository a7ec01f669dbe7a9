import { Fragment, type ReactElement } from 'react';
import { VerdictMeanings } from '../Legend';
import { StatusBadge } from './StatusBadge';
import { STATUS_MEANINGS, STATUSES } from './wording';

export const Glossary = (): ReactElement => (
  <details className="report-folded report-glossary">
    <summary>What the results and the verdicts mean</summary>
    <p>A finding is one async mistake in one test. Findings that come from the same code have one cause.</p>
    <dl>
      {STATUSES.map((status) => (
        <Fragment key={status}>
          <dt>
            <StatusBadge status={status} />
          </dt>
          <dd>{STATUS_MEANINGS[status]}</dd>
        </Fragment>
      ))}
    </dl>
    <p>Each state update gets a verdict, which says where the test was when it happened.</p>
    <VerdictMeanings />
  </details>
);
