import { addons, useStorybookApi, useStorybookState } from '#storybook/manager-api';
import { useCallback, useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { filesToEdit, firstEditOrReason, proofCommand } from '../../../fix/first-edit';
import { numberLines } from '../../../trace/code';
import type { Source } from '../../../trace/events';
import type { Finding } from '../../../trace/finding';
import type { Trace } from '../../../trace/trace';
import { EditContext, type EditOf } from '../../../ui/CandidateEdit';
import { SourceContext, type SourceHost } from '../../../ui/Code';
import { EVENTS } from '../shared/channel-events';

type Texts = Record<string, string | null>;

function editsIn(trace: Trace, texts: Texts): EditOf {
  // Until the preview has sent the source files, show neither an edit nor a reason for its absence.
  if (trace.findings.length === 0 || !filesToEdit(trace).every((file) => Object.hasOwn(texts, file)))
    return () => undefined;
  const made = new Map<Finding, ReturnType<EditOf>>();
  function make(finding: Finding): ReturnType<EditOf> {
    try {
      const edit = firstEditOrReason(trace, finding, (file) => texts[file] ?? undefined);
      return 'diff' in edit ? { ...edit, command: proofCommand(trace, location.origin) } : edit;
    } catch (error) {
      // An opened trace file may refer to lines that have changed since. The finding still shows its advice.
      return { whyNone: `making it failed with ${String(error)}` };
    }
  }
  return (finding) => (made.has(finding) ? made : made.set(finding, make(finding))).get(finding);
}

/** Storybook 10 and later can open a file in the editor through their dev server. */
function useEditor(): ((source: Source) => void) | undefined {
  const { openInEditor } = useStorybookApi() as { openInEditor?(source: Source): void };
  const { refId } = useStorybookState();
  return Reflect.get(globalThis, 'CONFIG_TYPE') === 'DEVELOPMENT' && !refId ? openInEditor : undefined;
}

interface Props {
  /** The id of the run in the canvas. A new run may follow an edit, so we request its source files again. */
  run: string | undefined;
  trace: Trace;
  children: ReactNode;
}

/** Provides the views with source text from the preview's source maps, and with the suggested edit for each finding. */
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
    (storyId: string, ...files: string[]) => addons.getChannel().emit(EVENTS.askSources, { files, storyId }),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- Those who depend on it are to ask again.
    [run],
  );

  const toEdit = JSON.stringify(trace.findings.length > 0 ? filesToEdit(trace) : []);
  const storyId = trace.story.id;
  useEffect(() => void (toEdit !== '[]' && ask(storyId, ...JSON.parse(toEdit))), [ask, storyId, toEdit]);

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
