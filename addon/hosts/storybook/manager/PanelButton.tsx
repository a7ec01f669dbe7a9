import { useStorybookApi } from '#storybook/manager-api';
import { useTheme } from '#storybook/theming';
import type { ReactElement } from 'react';
import { plural } from '../../../ui/format';
import { useStylesheet } from '../../../ui/use-stylesheet';
import { useWaitingRequests } from './network-tool';
import { openPanel } from './open-panel';
import css from './panel-button.css?inline';

/**
 * The toolbar button that opens the panel and shows how many requests are waiting. We need it because in a narrow
 * panel, Storybook 8 moves our tab into a menu that the keyboard cannot use.
 */
export function PanelButton(): ReactElement {
  useStylesheet(css);
  const api = useStorybookApi();
  const { barTextColor } = useTheme() as { barTextColor?: string };
  const waiting = useWaitingRequests().length;
  const text = waiting > 0 ? `${plural(waiting, 'request')} waiting` : undefined;
  const label = text ? `${text}: show in the timeline` : 'Show the timeline';
  return (
    <button
      type="button"
      className="atl-panel-button"
      aria-label={label}
      title={label}
      data-waiting={text && ''}
      style={text ? undefined : { color: barTextColor }}
      onClick={() => openPanel(api)}
    >
      <svg viewBox="0 0 14 14" width="14" height="14" aria-hidden="true">
        <path d="M1.5 3h6M4.5 7h8M3 11h5" />
      </svg>
      {text}
    </button>
  );
}
