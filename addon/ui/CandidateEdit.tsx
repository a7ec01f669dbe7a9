import { createContext, type ReactElement } from 'react';
import type { Finding } from '../trace/finding';
import css from './candidate-edit.css?inline';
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

const SIGNS: Record<string, string> = { '+': 'added', '-': 'removed' };

export function CandidateEdit({ diff, command }: Edit): ReactElement {
  useStylesheet(css);
  const lines = diff.split(/\r?\n/).filter((line) => line !== '' && !/^(--- a\/|@@ )/.test(line));
  return (
    <div className="atl-edit">
      <pre tabIndex={0} role="group" aria-label="Candidate edit">
        {lines.map((line, at) =>
          line.startsWith('+++ b/') ? (
            <strong key={at}>{line.slice('+++ b/'.length)}, not yet run</strong>
          ) : (
            <span key={at} data-line={SIGNS[line.charAt(0)]}>
              {line}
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
