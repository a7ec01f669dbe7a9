import type { ReactElement } from 'react';
import { plural } from '../../../ui/format';
import { useWaitingRequests } from './network-tool';
import { useLiveTrace } from './use-live-trace';

const BADGE = { marginLeft: 6, padding: '1px 6px', borderRadius: 9, color: '#fff', fontSize: 11, lineHeight: '14px' };

/** The tab's title, with the numbers of problems and held requests. It shows "!" if the run could not be observed. */
export function Title(): ReactElement {
  const live = useLiveTrace();
  const { findings = [], unobserved = [], policy } = typeof live === 'object' ? live.trace : {};
  const waiting = useWaitingRequests().length;
  const mistakes = policy?.mistakes?.length ?? 0;
  const problems = findings.length + mistakes;
  const severe = mistakes > 0 || findings.some(({ severity }) => severity === 'error');
  return (
    <span>
      Act Timeline
      {problems + unobserved.length > 0 && (
        <span
          role="img"
          aria-label={problems > 0 ? plural(problems, 'problem') : 'not observed'}
          style={{ ...BADGE, background: severe ? '#bf1d35' : '#855400' }}
        >
          {problems || '!'}
        </span>
      )}
      {waiting > 0 && <span style={{ ...BADGE, background: '#ffc94d', color: '#3b2800' }}>{waiting} waiting</span>}
    </span>
  );
}
