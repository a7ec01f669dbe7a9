import type { ReactElement } from 'react';
import type { Verdict } from '../trace/verdict';
import { VERDICT_KEY } from './verdicts';

/** A verdict's shape and name, in its colour. */
export function VerdictLabel({ verdict }: { verdict: Verdict }): ReactElement {
  return (
    <span className="atl-verdict" style={{ color: `var(--atl-${verdict})` }}>
      <svg width="11" height="11" viewBox="-6 -6 12 12" aria-hidden="true">
        <path d={VERDICT_KEY[verdict].shape} fill="currentColor" />
      </svg>
      <span>{verdict}</span>
    </span>
  );
}
