import { addons, useStorybookApi, useStorybookState } from '#storybook/manager-api';
import { useCallback, useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { firstEdit, proofCommand } from '../../../fix/first-edit';
import { SourceFile } from '../../../fix/source-file';
import { numberLines } from '../../../trace/code';
import type { Source } from '../../../trace/events';
import type { Finding } from '../../../trace/finding';
import { eventsOf } from '../../../trace/queries';
import type { Trace } from '../../../trace/trace';
import { EditContext, type Edit } from '../../../ui/CandidateEdit';
import { SourceContext, type SourceHost } from '../../../ui/Code';
import { EVENTS } from '../shared/channel-events';

type Texts = Record<string, string | null>;

function editsIn(trace: Trace, texts: Texts): (finding: Finding) => Edit | undefined {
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

/** Storybook 10 and later open a file in the editor, from their own dev server. */
function useEditor(): ((source: Source) => void) | undefined {
  const { openInEditor } = useStorybookApi() as { openInEditor?(source: Source): void };
  const { refId } = useStorybookState();
  return Reflect.get(globalThis, 'CONFIG_TYPE') === 'DEVELOPMENT' && !refId ? openInEditor : undefined;
}

interface Props {
  /** The run in the canvas. A new one may follow an edit, so its files are asked for anew. */
  run: string | undefined;
  trace: Trace;
  children: ReactNode;
}

/** Gives views the source that the preview has in its source maps, and findings their edits. */
export function PreviewSources({ run, trace, children }: Props): ReactElement {
  const [known, setKnown] = useState<{ run?: string; texts: Texts }>();
  const texts = known && known.run === run ? known.texts : undefined;
  useEffect(() => {
    const channel = addons.getChannel();
    const take = (json: string): void =>
      setKnown((now) => ({ run, texts: { ...(now?.run === run && now?.texts), ...JSON.parse(json) } }));
    channel.on(EVENTS.sources, take);
    return () => channel.off(EVENTS.sources, take);
  }, [run]);
  const ask = useCallback(
    (...files: string[]) => void (run && addons.getChannel().emit(EVENTS.askSources, files)),
    [run],
  );

  const steps = trace.findings.length > 0 ? eventsOf(trace, 'step') : [];
  const toEdit = JSON.stringify([
    ...new Set(steps.flatMap(({ source, calledFrom }) => [source?.file ?? [], calledFrom?.file ?? []].flat())),
  ]);
  useEffect(() => void (toEdit !== '[]' && ask(...JSON.parse(toEdit))), [ask, toEdit]);

  const openInEditor = useEditor();
  const host = useMemo((): SourceHost => {
    const files = new Map(
      Object.entries(texts ?? {}).map(([file, text]) => [file, text ? numberLines(text) : undefined]),
    );
    return { ask, linesOf: (file) => files.get(file), openInEditor };
  }, [texts, ask, openInEditor]);
  const editOf = useMemo(() => editsIn(trace, texts ?? {}), [trace, texts]);
  return (
    <SourceContext.Provider value={host}>
      <EditContext.Provider value={editOf}>{children}</EditContext.Provider>
    </SourceContext.Provider>
  );
}
