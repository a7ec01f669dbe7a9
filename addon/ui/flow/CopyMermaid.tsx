import { useEffect, useState, type ReactElement } from 'react';

/** Copies a diagram's source. If the clipboard is unavailable, as on plain HTTP, it shows the source instead. */
export function CopyMermaid({ source, disabled }: { source(): string; disabled: boolean }): ReactElement {
  const [state, setState] = useState<'ready' | 'copied' | 'refused'>('ready');

  useEffect(() => {
    if (state !== 'copied') return;
    const timer = setTimeout(() => setState('ready'), 2000);
    return () => clearTimeout(timer);
  }, [state]);

  async function copy() {
    try {
      await navigator.clipboard.writeText(source());
      setState('copied');
    } catch {
      setState('refused');
    }
  }

  return (
    <>
      <button type="button" className="atl-button atl-flow-copy" disabled={disabled} onClick={copy} aria-live="polite">
        {state === 'copied' ? 'Copied' : 'Copy as Mermaid'}
      </button>
      {state === 'refused' && (
        <label className="atl-flow-source">
          The browser refused access to the clipboard. Copy the Mermaid source from here:
          <textarea
            className="atl-field"
            readOnly
            autoFocus
            value={source()}
            onFocus={({ target }) => target.select()}
          />
        </label>
      )}
    </>
  );
}
