import { useMemo, type ReactElement, type ReactNode } from 'react';
import type { Trace } from '../trace/trace';
import { VERDICTS, type Verdict } from '../trace/verdict';
import type { Filter } from './filter';
import { formatCount } from './format';
import { statusOf } from './status';
import css from './toolbar.css?inline';
import { useStylesheet } from './use-stylesheet';
import { VerdictLabel } from './VerdictLabel';
import { VERDICT_KEY } from './verdicts';

interface Props {
  trace: Trace;
  filter: Filter;
  onFilter(filter: Filter): void;
  actions?: ReactNode;
}

/** Shows the run's status, the count of each verdict, and the filters. */
export function Toolbar({ trace: { events }, trace, filter, onFilter, actions }: Props): ReactElement {
  useStylesheet(css);
  const { text, tone } = statusOf(trace);
  const options = useMemo(() => {
    const names = new Set(events.flatMap((event) => (event.kind === 'update' ? event.component : [])));
    if (filter.component) names.add(filter.component);
    return [...names].sort().map((name) => <option key={name}>{name}</option>);
  }, [events, filter.component]);
  // Memoizing the whole element lets React skip thousands of options when anything else changes.
  const group = useMemo(() => <optgroup label="With updates">{options}</optgroup>, [options]);

  function toggle(verdict: Verdict) {
    const others = filter.verdicts.filter((other) => other !== verdict);
    onFilter({ ...filter, verdicts: others.length < filter.verdicts.length ? others : [...others, verdict] });
  }

  return (
    <div className="atl-bar atl-toolbar">
      <span className="atl-status" role="status" data-tone={tone}>
        {text}
      </span>
      <div className="atl-counts" role="group" aria-label="Filter by verdict">
        {VERDICTS.map((verdict) => (
          <button
            key={verdict}
            type="button"
            className="atl-button atl-quiet"
            data-none={trace.counts[verdict] === 0 || undefined}
            aria-pressed={filter.verdicts.includes(verdict)}
            title={VERDICT_KEY[verdict].meaning}
            onClick={() => toggle(verdict)}
          >
            <VerdictLabel verdict={verdict} /> {formatCount(trace.counts[verdict])}
          </button>
        ))}
      </div>
      <div className="atl-filters">
        <select
          className="atl-field"
          aria-label="Filter by component"
          value={filter.component}
          onChange={({ target }) => onFilter({ ...filter, component: target.value })}
        >
          <option value="">All components</option>
          {group}
        </select>
        <input
          className="atl-field"
          type="search"
          aria-label="Filter by text"
          placeholder="Filter"
          value={filter.text}
          onChange={({ target }) => onFilter({ ...filter, text: target.value })}
        />
      </div>
      <div className="atl-actions">{actions}</div>
    </div>
  );
}
