import { useLayoutEffect, useRef, type ReactElement, type ReactNode } from 'react';
import type { Entry } from './finding-entries';
import css from './findings.css?inline';
import { Prose } from './Prose';
import { useSize } from './use-size';
import { useStylesheet } from './use-stylesheet';

interface Props {
  entries: readonly Entry[];
  /** The place of the entry that is selected. */
  chosen: number | undefined;
  onSelect(place: number): void;
}

function Advice({ term, children }: { term: string; children: ReactNode }) {
  return (
    <span className="atl-advice" data-term={term}>
      <span className="atl-muted">{term}</span> {children}
    </span>
  );
}

/** At least one entry, each with its fix. One that has events can be selected. */
export function Findings({ entries, chosen, onSelect }: Props): ReactElement {
  useStylesheet(css);
  const list = useRef<HTMLUListElement>(null);
  const { width } = useSize(list);
  // The list is high enough for the first finding to be read whole.
  useLayoutEffect(() => {
    const first = list.current!.children[
      Math.max(
        0,
        entries.findIndex(({ finding }) => finding),
      )
    ] as HTMLElement;
    list.current!.style.setProperty('--first', `${first.offsetTop + first.offsetHeight + 1}px`);
  }, [entries, chosen, width]);

  return (
    <ul ref={list} className="atl-findings" aria-label="Findings" tabIndex={0}>
      {entries.map(({ tone, title, text, note, cause, fix, events }, place) => {
        const content = (
          <>
            <strong>{title}</strong>{' '}
            <span>
              <Prose text={text} /> {note && <span className="atl-muted">({note})</span>}{' '}
              {fix && (
                <Advice term="Fix">
                  <Prose text={fix} />
                </Advice>
              )}{' '}
              {cause && place === chosen && (
                <Advice term="Cause">
                  <Prose text={cause} />
                </Advice>
              )}
            </span>
          </>
        );
        return (
          <li key={place} data-tone={tone}>
            {events?.length ? (
              <button
                type="button"
                className="atl-link"
                aria-pressed={place === chosen}
                onClick={() => onSelect(place)}
              >
                {content}
              </button>
            ) : (
              <div>{content}</div>
            )}
          </li>
        );
      })}
    </ul>
  );
}
