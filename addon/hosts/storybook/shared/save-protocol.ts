// "Save as story" in the panel asks the dev server to run `act-timeline failures --write` for one state.
import * as v from 'valibot';
import { ADDON_ID } from './channel-events';

export const SAVE_EVENTS = {
  /** Manager to server: a `SaveRequest`. */
  request: `${ADDON_ID}/save-story`,
  /** Server to manager: a `SaveResult`. */
  result: `${ADDON_ID}/saved-story`,
} as const;

export const SaveRequestSchema = v.object({
  storyId: v.string(),
  /** As `--work` and `--state` take them. */
  work: v.string(),
  state: v.picklist(['error', 'offline']),
});

export type SaveRequest = v.InferOutput<typeof SaveRequestSchema>;

export interface SaveResult {
  request: SaveRequest;
  isSaved: boolean;
  /** What was written, or why nothing was. */
  message: string;
}
