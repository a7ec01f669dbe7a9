import type { ReactElement } from 'react';
import { formatSource } from '../../trace/describe';
import { STATES, type CoverageRow } from './coverage';
import { useFirst } from './use-first';

const HEADINGS = { loading: 'Loading state', error: 'Error state', empty: 'Empty state' };
const WORDS = { yes: 'yes', no: 'missing', unknown: 'unknown' };

function State({ state, name }: { state: CoverageRow['empty']; name: (typeof STATES)[number] }) {
  if (!state) return <td title="Its result has no list.">–</td>;
  const { has, text, isVisited } = state;
  return (
    <td>
      <b className={has === 'no' ? 'report-problem' : ''}>
        {has === 'no' && name === 'empty' ? 'crashes' : WORDS[has]}
      </b>
      {(isVisited || has === 'yes') && (isVisited ? ', tested' : ', not tested')}
      {text && <small>{text}</small>}
    </td>
  );
}

/** Each piece of async work, with the states that the application has for it and whether a test visits them. */
export function CoverageTable({ rows }: { rows: readonly CoverageRow[] }): ReactElement {
  const [shown, more] = useFirst(
    rows.toSorted((a, b) => Number(!!a.note) - Number(!!b.note)),
    200,
  );
  return (
    <div className="report-group report-table report-coverage">
      <table>
        <thead>
          <tr>
            {['Work', ...STATES.map((state) => HEADINGS[state])].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => (
            <tr key={`${row.id} ${row.source?.file}`}>
              <th scope="row">
                <b>{row.component}</b> <code>{row.name}</code>
                {row.source && <small>{formatSource(row.source)}</small>}
              </th>
              {row.note && row.error.has === 'unknown' ? (
                <td colSpan={STATES.length}>{row.note}</td>
              ) : (
                STATES.map((name) => <State key={name} name={name} state={row[name]} />)
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}
