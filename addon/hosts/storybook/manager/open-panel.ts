import type { API } from '#storybook/manager-api';
import { PANEL_ID } from '../../../hunt/links';
import { setState } from './store';

/** Opens our tab and moves the focus into it. */
export function openPanel(api: API): void {
  api.setSelectedPanel(PANEL_ID);
  api.togglePanel(true);
  setState({ wantsFocus: true });
}
