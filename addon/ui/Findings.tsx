import { useLayoutEffect, useRef, type ReactElement, type ReactNode } from 'react';
import type { Entry } from './finding-entries';
import css from './findings.css?inline';
import { Prose } from './Prose';
import { useSize } from './use-size';
import { useStylesheet } from './use-stylesheet';

interface Props {
  entries: readonly Entry[];
  /** The index of the expanded entry. */
  open: number;
  /** Whether the expanded entry's events are selected. */
  isChosen: boolean;
  onSelect(place: number): void;
}

function Advice({ term, children }: { term: string; children: ReactNode }) {
  return (
    <span className="atl-advice" data-term={term}>
      <span className="atl-muted">{term}</span> {children}
    </span>
  );
}

/** Lists one or more entries. One is expanded to show its fix, and the others take one line each. */
export function Findings({ entries, open, isChosen, onSelect }: Props): ReactElement {
  useStylesheet(css);
  const list = useRef<HTMLUListElement>(null);
  const { width } = useSize(list);
  useLayoutEffect(() => {
    const view = list.current!;
    const { offsetTop, offsetHeight } = view.children[open] as HTMLElement;
    view.style.setProperty('--open', `${offsetHeight + 1}px`);
    view.scrollTop = Math.min(offsetTop, Math.max(view.scrollTop, offsetTop + offsetHeight - view.clientHeight));
  }, [entries.length, open, isChosen, width]);

  return (
    <ul ref={list} className="atl-findings" aria-label="Findings">
      {entries.map(({ tone, title, text, note, cause, fix }, place) => (
        <li key={place} data-tone={tone}>
          <button
            type="button"
            className="atl-link"
            title={place === open ? undefined : text}
            aria-expanded={place === open}
            aria-current={(isChosen && place === open) || undefined}
            onClick={() => onSelect(place)}
          >
            <strong>{title}</strong>{' '}
            <span>
              <Prose text={text} /> {note && <span className="atl-muted">({note})</span>}{' '}
              {fix && place === open && (
                <Advice term="Fix">
                  <Prose text={fix} />
                </Advice>
              )}{' '}
              {cause && place === open && isChosen && (
                <Advice term="Cause">
                  <Prose text={cause} />
                </Advice>
              )}
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}
