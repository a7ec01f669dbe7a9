import { addons } from '#storybook/manager-api';
import { useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { firstEdit, proofCommand } from '../../../fix/first-edit';
import { SourceFile } from '../../../fix/source-file';
import type { Finding } from '../../../trace/finding';
import { eventsOf } from '../../../trace/queries';
import type { Trace } from '../../../trace/trace';
import { EditContext, type Edit } from '../../../ui/CandidateEdit';
import { EVENTS } from '../shared/channel-events';

function editsIn(trace: Trace, texts: Record<string, string | undefined>): (finding: Finding) => Edit | undefined {
  const made = new Map<Finding, Edit | undefined>();
  const open = (name: string): SourceFile | undefined => (texts[name] ? new SourceFile(name, texts[name]) : undefined);
  function make(finding: Finding): Edit | undefined {
    try {
      const diff = firstEdit(trace, finding, open);
      return diff === undefined ? undefined : { diff, command: proofCommand(trace, location.origin) };
    } catch {
      // A file that does not parse: the finding still has its advice.
      return undefined;
    }
  }
  return (finding) => (made.has(finding) ? made : made.set(finding, make(finding))).get(finding);
}

/** Gives the findings of the run in the canvas their edits, from the source that the preview has. */
export function LiveEdits({ trace, children }: { trace: Trace; children: ReactNode }): ReactElement {
  const [texts, setTexts] = useState<Record<string, string>>({});
  const hasFindings = trace.findings.length > 0;
  const files = hasFindings
    ? eventsOf(trace, 'step').flatMap(({ source, calledFrom }) => [source?.file, calledFrom?.file])
    : [];
  const wanted = JSON.stringify([...new Set(files.filter(Boolean))]);

  useEffect(() => {
    if (!hasFindings) return undefined;
    const channel = addons.getChannel();
    const take = (json: string): void => setTexts(JSON.parse(json));
    channel.on(EVENTS.sources, take);
    channel.emit(EVENTS.askSources, JSON.parse(wanted));
    return () => channel.off(EVENTS.sources, take);
  }, [hasFindings, wanted]);

  const editOf = useMemo(() => editsIn(trace, texts), [trace, texts]);
  return <EditContext.Provider value={editOf}>{children}</EditContext.Provider>;
}
