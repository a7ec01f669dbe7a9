import { createContext, type ReactElement } from 'react';
import type { Finding } from '../trace/finding';
import css from './candidate-edit.css?inline';
import { diffRows } from './diff-rows';
import { useStylesheet } from './use-stylesheet';

/** The edit that `act-timeline fix` would try first, and the command that runs it. */
export interface Edit {
  diff: string;
  command: string;
}

/** Returns a finding's edit, or the reason that it has none as the end of a sentence. Undefined if neither is known. */
export type EditOf = (finding: Finding) => Edit | { whyNone: string } | undefined;

/** A host that has the source text provides each finding's edit through this context. */
export const EditContext = createContext<EditOf>(() => undefined);

export function CandidateEdit({ diff, command }: Edit): ReactElement {
  useStylesheet(css);
  return (
    <div className="atl-edit">
      <pre tabIndex={0} role="group" aria-label="Candidate edit">
        {diffRows(diff).map(({ type, text, line }, at) =>
          type === 'file' ? (
            <strong key={at}>{text}, not yet run</strong>
          ) : (
            <span key={at} data-line={type} data-number={line ?? ''}>
              {text}
            </span>
          ),
        )}
      </pre>
      <p>
        To prove it: <code>{command}</code>
      </p>
    </div>
  );
}
