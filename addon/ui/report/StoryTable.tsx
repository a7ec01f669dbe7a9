import type { ReactElement } from 'react';
import { formatMs } from '../../trace/describe';
import { isProblem, VERDICTS, type Verdict } from '../../trace/verdict';
import { VERDICT_KEY } from '../verdicts';
import type { Result } from './report';
import { StatusBadge } from './StatusBadge';
import { StoryLink } from './StoryLink';
import { useFirst } from './use-first';

/** Every story, with its updates by verdict. */
export function StoryTable({ results }: { results: readonly Result[] }): ReactElement {
  const [shown, more] = useFirst(results, 200);
  return (
    <div className="report-group report-table">
      <table>
        <thead>
          <tr>
            {[results.every(({ runner }) => !runner) ? 'Story' : 'Test', 'Result', ...VERDICTS, 'Time'].map(
              (heading) => (
                <th key={heading} scope="col" title={VERDICT_KEY[heading as Verdict]?.meaning}>
                  {heading}
                </th>
              ),
            )}
          </tr>
        </thead>
        <tbody>
          {shown.map((result) => (
            <tr key={result.slot ?? result.story.id}>
              <th scope="row">
                <StoryLink result={result} />
              </th>
              <td>
                <StatusBadge status={result.status} />
              </td>
              {VERDICTS.map((verdict) => (
                <td key={verdict} className={isProblem(verdict) && result.counts[verdict] > 0 ? 'report-problem' : ''}>
                  {result.counts[verdict] > 0 ? result.counts[verdict].toLocaleString('en-US') : '–'}
                </td>
              ))}
              <td>{formatMs(result.duration)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}
