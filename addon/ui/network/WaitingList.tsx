import { useRef, type ReactElement } from 'react';

interface Props {
  /** `released` marks a request that the user has released, and that its server or handler has not answered yet. */
  requests: readonly { id: string; method: string; url: string; released?: boolean }[];
  onRelease(id: string): void;
  onFail(id: string): void;
}

/** The clicked button is about to be removed, so the second click of a double click would hit its replacement. */
function ignoreRepeatedClicks(): void {
  const ignore = (event: MouseEvent): void => {
    if (event.detail < 2) return document.removeEventListener('click', ignore, true);
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener('click', ignore, true);
}

/** The held requests, oldest first. It belongs inside a `NetworkBanner`. */
export function WaitingList({ requests, onRelease, onFail }: Props): ReactElement {
  const summary = useRef<HTMLSpanElement>(null);
  const decide = (rule: (id: string) => void, ids: string[]) => {
    // The pressed button is about to be removed, and the keyboard focus would be lost with it.
    summary.current?.focus({ preventScroll: true });
    ignoreRepeatedClicks();
    for (const id of ids) rule(id);
  };
  const all = requests.map(({ id }) => id);

  return (
    <>
      <div className="atl-network-row">
        <span className="atl-network-text" role="status" tabIndex={-1} ref={summary}>
          {all.length > 1 ? `${all.length} requests are waiting.` : `${all.length || 'No'} request is waiting.`}
        </span>
        {all.length > 1 && (
          <button type="button" onClick={() => decide(onRelease, all)}>
            Release all
          </button>
        )}
      </div>
      {all.length > 0 && (
        <ol className="atl-network-list" aria-label="Held requests">
          {requests.map(({ id, method, url, released }) => (
            <li key={id} className="atl-network-row">
              <button
                type="button"
                aria-label={`Release ${method} ${url}`}
                disabled={released}
                onClick={() => decide(onRelease, [id])}
              >
                Release
              </button>
              <button type="button" aria-label={`Fail ${method} ${url}`} onClick={() => decide(onFail, [id])}>
                Fail
              </button>
              <code title={url}>
                <b>{method}</b> {url}
              </code>
              {released && <span>Released, but there is no answer yet.</span>}
            </li>
          ))}
        </ol>
      )}
    </>
  );
}
