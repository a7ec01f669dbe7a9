import type { ReactElement, ReactNode } from 'react';
import { useStylesheet } from '../use-stylesheet';
import css from './network-banner.css?inline';

interface Props {
  title: string;
  text: string;
  onTurnOff?: () => void;
  children?: ReactNode;
}

/** Tells the user that a network mode is changing the story's requests. */
export function NetworkBanner({ title, text, onTurnOff, children }: Props): ReactElement {
  useStylesheet(css);
  return (
    <section className="atl-network" aria-label="Network experiment">
      <div className="atl-network-row">
        <strong className="atl-network-title">{title}</strong>
        <span className="atl-network-text">{text}</span>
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
