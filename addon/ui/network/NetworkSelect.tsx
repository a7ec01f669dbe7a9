import type { CSSProperties, ReactElement } from 'react';
import { useStylesheet } from '../use-stylesheet';
import css from './network-select.css?inline';

interface Props<Mode extends string> {
  modes: Record<Mode, { label: string; effect: string }>;
  mode: Mode;
  /** Whether the mode affects requests. */
  active: boolean;
  /** The error message for an invalid mode. */
  mistake?: string;
  /** Why the mode cannot be changed. */
  locked?: string;
  onChange(mode: Mode): void;
  style?: CSSProperties;
}

/** The toolbar's control. A native select, since no menu component is common to all Storybook versions. */
export function NetworkSelect<Mode extends string>(props: Props<Mode>): ReactElement {
  useStylesheet(css);
  const { modes, mode, active, mistake, locked, onChange, style } = props;
  return (
    <span
      className="atl-network-select"
      data-active={active || mistake ? '' : undefined}
      title={mistake ?? locked ?? `Network mode. ${modes[mode].effect}`}
      style={style}
    >
      <span className="atl-network-select-face" aria-hidden="true">
        <svg viewBox="0 0 14 14" width="14" height="14">
          <path d="M1 5.2a8.5 8.5 0 0 1 12 0M3.2 7.6a5.4 5.4 0 0 1 7.6 0M5.4 9.9a2.3 2.3 0 0 1 3.2 0M7 12v.1" />
        </svg>
        {mistake ? 'Network: unknown mode' : active ? `Network: ${modes[mode].label}` : 'Network'}
      </span>
      <select
        aria-label="Network mode"
        value={mistake ? '' : mode}
        disabled={locked !== undefined}
        onChange={({ target }) => onChange(target.value as Mode)}
      >
        {mistake && (
          <option value="" disabled>
            Unknown mode
          </option>
        )}
        {(Object.keys(modes) as Mode[]).map((name) => (
          <option key={name} value={name} title={modes[name].effect}>
            {modes[name].label}
          </option>
        ))}
      </select>
    </span>
  );
}
