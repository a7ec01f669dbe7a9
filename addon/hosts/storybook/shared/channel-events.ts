export const ADDON_ID = 'act-timeline';

export const EVENTS = {
  /** Preview to manager: a `TracePatch` as a JSON string, which Storybook's serializer leaves alone. */
  patch: `${ADDON_ID}/patch`,
  /** Preview to manager: a `SnapshotPatch` as a JSON string. */
  snapshots: `${ADDON_ID}/snapshots`,
  /** Manager to preview: send the whole current trace. */
  resend: `${ADDON_ID}/resend`,
  /** Manager to preview: outline this component instance in the canvas, or nothing for `null`. */
  outline: `${ADDON_ID}/outline`,
  /** Manager to preview: send the text of the project's `files`, which a trace of `storyId` names. */
  askSources: `${ADDON_ID}/ask-sources`,
  /** Preview to manager: the text of those files, by name, as a JSON string. */
  sources: `${ADDON_ID}/sources`,
} as const;
