// "Save as story" in the panel asks the dev server to run `act-timeline failures --write` for one state.
import { ADDON_ID } from './channel-events';

export const SAVE_EVENTS = {
  /** Manager to server: a `SaveRequest`. */
  request: `${ADDON_ID}/save-story`,
  /** Server to manager: a `SaveResult`. */
  result: `${ADDON_ID}/saved-story`,
} as const;

export interface SaveRequest {
  storyId: string;
  /** As `--work` and `--state` take them. */
  work: string;
  state: 'error' | 'offline';
}

export interface SaveResult {
  request: SaveRequest;
  isSaved: boolean;
  /** What was written, or why nothing was. */
  message: string;
}
