import type { API } from '#storybook/manager-api';
import { PANEL_ID } from '../../../hunt/links';
import { setState } from './store';

/** Brings our tab to the front, with the focus in it. */
export function openPanel(api: API): void {
  api.setSelectedPanel(PANEL_ID);
  api.togglePanel(true);
  setState({ wantsFocus: true });
}
