import type { ReactElement, ReactNode } from 'react';
import css from './network-banner.css?inline';

interface Props {
  title: string;
  text: string;
  onTurnOff?: () => void;
  children?: ReactNode;
}

/** Says that the network is not as the story wrote it. */
export function NetworkBanner({ title, text, onTurnOff, children }: Props): ReactElement {
  return (
    <section className="at-network" aria-label="Network experiment">
      <style>{css}</style>
      <div className="at-network-row">
        <strong className="at-network-title">{title}</strong>
        <span className="at-network-text">{text}</span>
        {onTurnOff && (
          <button type="button" onClick={onTurnOff}>
            Back to normal
          </button>
        )}
      </div>
      {children}
    </section>
  );
}
