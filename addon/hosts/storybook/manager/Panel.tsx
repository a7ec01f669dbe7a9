import { useStorybookState } from '#storybook/manager-api';
import { useTheme } from '#storybook/theming';
import { useEffect, useState, type ReactElement } from 'react';
import type { Trace } from '../../../trace/trace';
import { CompareView } from '../../../ui/CompareView';
import { IconButton } from '../../../ui/IconButton';
import { OpenButton } from '../../../ui/OpenButton';
import { Theme } from '../../../ui/Theme';
import { openTrace, saveTrace } from '../../../ui/trace-file';
import { TraceView } from '../../../ui/TraceView';
import { MemoryContext, useRemembered } from '../../../ui/use-remembered';
import { useStylesheet } from '../../../ui/use-stylesheet';
import { closeFailures, Failures } from './Failures';
import { HuntSection } from './HuntSection';
import { HeldRequests } from './network-tool';
import { CANVAS, LIVE_CANVAS } from './canvas';
import { NoTrace } from './NoTrace';
import css from './panel.css?inline';
import { PreviewSources } from './PreviewSources';
import { setState, useStore } from './store';
import { useLiveTrace } from './use-live-trace';

/** What the user has selected, zoomed and filtered. Storybook unmounts the panel for another tab or another dock. */
const MEMORY = new Map<string, unknown>();

/** Chooses what to show: the live run, an opened file, or either of them beside a pinned run. */
function Content() {
  useStylesheet(css);
  const current = useLiveTrace();
  const live = typeof current === 'object' ? current : undefined;
  const pinned = useStore((state) => state.pinned);
  const opened = useStore((state) => state.opened);
  const [comparing, setComparing] = useRemembered('comparing', false);
  const [error, setError] = useState<string>();
  const [files, setFiles] = useRemembered('files opened', 0);
  const shown = opened ?? (live && { name: 'This run', trace: live.trace });

  const { storyId } = useStorybookState();
  useEffect(() => () => setError(undefined), [storyId]);
  const failures = useStore((state) => state.failures);
  useEffect(() => void (failures && failures.story.id !== storyId && closeFailures(failures)), [failures, storyId]);

  async function open(file: File) {
    try {
      setState({ opened: { name: file.name, trace: await openTrace(file) } });
      setFiles(files + 1);
      setError(undefined);
    } catch (problem) {
      setError((problem as Error).message);
    }
  }

  function pin(trace: Trace | undefined, name = 'Pinned run') {
    setState({ pinned: trace && { name, trace } });
    setComparing(false);
  }

  function compareFileWithLive() {
    setState({ pinned: opened, opened: undefined });
    setComparing(true);
  }

  if (failures?.story.id === storyId) return <Failures tried={failures} />;

  const openButton = <OpenButton onFile={open} />;
  const actions = shown && (
    <>
      {pinned && (
        <button
          type="button"
          className="atl-button"
          title={`Compare with ${pinned.name}: ${pinned.trace.story.title} / ${pinned.trace.story.name}`}
          aria-pressed={comparing}
          onClick={() => setComparing(!comparing)}
        >
          Compare
        </button>
      )}
      <IconButton
        icon="pin"
        label="Pin this run, to compare another with it"
        aria-pressed={Boolean(pinned)}
        disabled={!pinned && shown.trace.status === 'running' && !opened}
        onClick={() => pin(pinned ? undefined : shown.trace, opened?.name)}
      />
      <IconButton icon="save" label="Save this trace" onClick={() => saveTrace(shown.trace)} />
      {openButton}
    </>
  );

  return (
    <>
      {error && (
        <div className="atl-bar atl-notice" role="alert">
          <span>{error}</span>
          <IconButton icon="close" label="Dismiss" onClick={() => setError(undefined)} />
        </div>
      )}
      {opened ? (
        <div className="atl-bar atl-notice">
          <span>
            From the file <strong>{opened.name}</strong>: {opened.trace.story.title} / {opened.trace.story.name}
          </span>
          {live && (
            <button type="button" className="atl-button" onClick={compareFileWithLive}>
              Compare with this run
            </button>
          )}
          <IconButton icon="close" label="Close the file" onClick={() => setState({ opened: undefined })} />
        </div>
      ) : (
        <HeldRequests />
      )}
      <div className="atl-panel-view">
        {!shown ? (
          <>
            <div className="atl-panel-corner">{openButton}</div>
            <NoTrace disabled={current === 'disabled'} />
          </>
        ) : (
          <PreviewSources run={live?.run} trace={shown.trace}>
            {pinned && comparing ? (
              <CompareView
                left={pinned.trace}
                right={shown.trace}
                names={[pinned.name, shown.name]}
                actions={actions}
              />
            ) : opened ? (
              <TraceView key={files} run={`file ${files}`} trace={opened.trace} actions={actions} canvas={CANVAS} />
            ) : (
              <TraceView key={storyId} run={live?.run} trace={shown.trace} actions={actions} canvas={LIVE_CANVAS}>
                <HuntSection trace={shown.trace} />
              </TraceView>
            )}
          </PreviewSources>
        )}
      </div>
    </>
  );
}

/** The Act Timeline panel, in Storybook's light or dark theme. */
export function Panel(): ReactElement {
  const { base } = useTheme() as { base?: string };
  return (
    <div className="atl-panel">
      <Theme mode={base === 'dark' ? 'dark' : 'light'}>
        <MemoryContext.Provider value={MEMORY}>
          <Content />
        </MemoryContext.Provider>
      </Theme>
    </div>
  );
}
