import { useStorybookState } from '#storybook/manager-api';
import { useTheme } from '#storybook/theming';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { CompareView } from '../../../ui/CompareView';
import { IconButton } from '../../../ui/IconButton';
import { OpenButton } from '../../../ui/OpenButton';
import { Theme } from '../../../ui/Theme';
import { openTrace, saveTrace } from '../../../ui/trace-file';
import { TraceView } from '../../../ui/TraceView';
import { focusView, useKeptFocus } from '../../../ui/use-kept-focus';
import { MemoryContext, useRemembered } from '../../../ui/use-remembered';
import { useStylesheet } from '../../../ui/use-stylesheet';
import { Failures } from './Failures';
import { HuntSection } from './HuntSection';
import { HeldRequests, useWaitingRequests } from './network-tool';
import { CANVAS, LIVE_CANVAS } from './canvas';
import { NoTrace } from './NoTrace';
import css from './panel.css?inline';
import { PreviewSources } from './PreviewSources';
import { setState, useStore, type KeptTrace } from './store';
import { useLiveTrace } from './use-live-trace';
import { describeKept, usePin } from './use-pin';

/** The user's selection, zoom and filters. Storybook unmounts the panel when the user switches tabs or moves it. */
const MEMORY = new Map<string, unknown>();

let filesOpened = 0;

/** Chooses what to show: the live run, an opened file, the two side by side, or either beside a pinned run. */
function Content() {
  useStylesheet(css);
  const current = useLiveTrace();
  const live = typeof current === 'object' ? current : undefined;
  const pinned = useStore((state) => state.pinned);
  const opened = useStore((state) => state.opened);
  const [comparing, setComparing] = useRemembered<'pinned' | 'live' | undefined>('comparing', undefined);
  const [error, setError] = useState<string>();
  const shown = opened ?? (live && { id: live.run, name: 'Pinned run', trace: live.trace });
  const pin = usePin(shown, !opened && live?.trace.status === 'running', () => setComparing(undefined));
  const isWaiting = useWaitingRequests().length > 0;

  const { storyId } = useStorybookState();
  useEffect(() => () => setError(undefined), [storyId]);
  const failures = useStore(({ failures }) => (failures?.story.id === storyId ? failures : undefined));

  const root = useRef<HTMLDivElement>(null);
  useKeptFocus(root);
  const wantsFocus = useStore((state) => state.wantsFocus);
  useEffect(() => {
    if (!wantsFocus) return;
    if (isWaiting) root.current!.focus();
    else focusView(root.current!);
    setState({ wantsFocus: false });
  }, [wantsFocus, isWaiting]);

  function showFile(file: typeof opened) {
    setState({ opened: file });
    setError(undefined);
    if (comparing === 'live') setComparing(undefined);
  }

  async function open(file: File) {
    try {
      showFile({ id: `file ${++filesOpened}`, name: file.name, trace: await openTrace(file), memory: new Map() });
    } catch (problem) {
      setError((problem as Error).message);
    }
  }

  const compareButton = (other: typeof comparing, text: string, title?: string) => (
    <button
      type="button"
      className="atl-button"
      title={title}
      aria-pressed={comparing === other}
      onClick={() => setComparing(comparing === other ? undefined : other)}
    >
      {text}
    </button>
  );

  const openButton = <OpenButton onFile={open} />;
  const actions = shown && (
    <>
      {pinned && compareButton('pinned', 'Compare', `Compare with ${pinned.name}: ${describeKept(pinned)}`)}
      {pin.button}
      <IconButton icon="save" label="Save this trace" onClick={() => saveTrace(shown.trace)} />
      {openButton}
    </>
  );

  function viewOf({ trace }: KeptTrace) {
    if (comparing === 'pinned' && pinned) {
      const name = opened?.name ?? 'This run';
      return <CompareView left={pinned.trace} right={trace} names={[pinned.name, name]} actions={actions} />;
    }
    if (!opened) {
      return (
        <TraceView key={storyId} run={live?.run} trace={trace} actions={actions} canvas={LIVE_CANVAS}>
          <HuntSection trace={trace} />
        </TraceView>
      );
    }
    if (comparing === 'live' && live)
      return <CompareView left={trace} right={live.trace} names={[opened.name, 'This run']} actions={actions} />;
    return (
      <MemoryContext.Provider key={opened.id} value={opened.memory}>
        <TraceView trace={trace} actions={actions} canvas={CANVAS} beneath={`${storyId} ${live?.run}`} />
      </MemoryContext.Provider>
    );
  }

  return (
    <div ref={root} className="atl-panel-content" tabIndex={-1}>
      {/* The network mode does not affect a file or failure runs, but a held request needs the user. */}
      {(isWaiting || !(opened ?? failures)) && <HeldRequests />}
      {failures ? (
        <Failures tried={failures} />
      ) : (
        <>
          {error && (
            <div className="atl-bar atl-notice" role="alert">
              <span>{error}</span>
              <IconButton icon="close" label="Dismiss" onClick={() => setError(undefined)} />
            </div>
          )}
          {pin.notice}
          {opened && (
            <div className="atl-bar atl-notice">
              <span>
                From the file <strong>{opened.name}</strong>: {describeKept(opened)}
              </span>
              {live && compareButton('live', 'Compare with this run')}
              <IconButton icon="close" label="Close the file" onClick={() => showFile(undefined)} />
            </div>
          )}
          <div className="atl-panel-view">
            {shown ? (
              <PreviewSources run={live?.run} trace={shown.trace}>
                {viewOf(shown)}
              </PreviewSources>
            ) : (
              <>
                <div className="atl-panel-corner">{openButton}</div>
                <NoTrace disabled={current === 'disabled'} />
              </>
            )}
          </div>
        </>
      )}
    </div>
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
