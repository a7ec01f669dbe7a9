import { createContext, useContext, useEffect, type ReactElement } from 'react';
import { linesAround, linesIn, type LinesOf } from '../trace/code';
import { formatSource } from '../trace/describe';
import type { Source } from '../trace/events';
import type { Trace } from '../trace/trace';
import css from './code.css?inline';
import { useStylesheet } from './use-stylesheet';

/** Gives the views access to source text. Without it, a view shows only the excerpts stored in its trace. */
export interface SourceHost {
  /** Requests a file that the story's trace names, so that `linesOf` can return it later. */
  ask(storyId: string, file: string): void;
  linesOf: LinesOf;
  openInEditor?(source: Source): void;
}

export const SourceContext = createContext<SourceHost | undefined>(undefined);

/**
 * Shows the lines around a source location and highlights that line. If they are unavailable, shows only the location.
 */
export function Code({ trace, source, title }: { trace: Trace; source: Source; title: string }): ReactElement {
  useStylesheet(css);
  const host = useContext(SourceContext);
  const { file, line } = source;
  const ask = host?.ask;
  useEffect(() => ask?.(trace.story.id, file), [ask, trace.story.id, file]);

  const current = host?.linesOf(file);
  const lines = linesAround(linesIn(trace)(file) ?? current, line);
  const indent = Math.min(...lines.map(([, text]) => (text.trim() ? text.search(/\S/) : Infinity)));
  const place = formatSource(source);
  return (
    <figure className="atl-code" aria-label={`${title}: ${place}`}>
      <figcaption>
        <span className="atl-muted">{title}</span>{' '}
        {host?.openInEditor && current ? (
          <button type="button" className="atl-link" title="Open in editor" onClick={() => host.openInEditor!(source)}>
            <code>{place}</code>
          </button>
        ) : (
          <code>{place}</code>
        )}
      </figcaption>
      {lines.length > 0 && (
        <pre>
          {lines.map(([number, text]) => {
            const Line = number === line ? 'mark' : 'span';
            return (
              <Line key={number} data-line={number} data-far={Math.abs(number - line) > 1 || undefined}>
                {text.slice(indent)}
              </Line>
            );
          })}
        </pre>
      )}
    </figure>
  );
}
