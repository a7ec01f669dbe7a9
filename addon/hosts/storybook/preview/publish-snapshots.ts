import type { SnapshotPatch } from '../../../trace/patch';
import { EVENTS } from '../shared/channel-events';
import type { StorySession } from './story-session';
import type { Captured } from '../../../record/snapshots/serializer';
import { repack, type Packer } from '../../../record/snapshots/pack';
import type { SnapshotBuffer } from '../../../record/snapshots/buffer';

import { PREVIEW_PAGE } from './page';

/** Snapshots are large, so they go to the panel less often than events do. */
const INTERVAL_MS = 150;

/** Keeps the panel's copy of a run's snapshots up to date. Returns the function to call when the buffer has changed. */
export function publish(
  { recorder: { natives }, run, channel }: StorySession,
  buffer: () => SnapshotBuffer<Captured>,
): () => void {
  let packer: Packer | undefined;
  let kept = { nodes: 0, sheets: 0 };
  let timer: number | undefined;

  function send() {
    timer = undefined;
    let snapshots = packer?.pack(buffer());
    if (!snapshots) {
      ({ packer, snapshots } = repack(buffer(), { redact: (text) => run.redact(text), page: PREVIEW_PAGE }));
      kept = { nodes: 0, sheets: 0 };
    }
    const { nodes, sheets } = snapshots;
    const news = { ...snapshots, nodes: nodes.slice(kept.nodes), sheets: sheets.slice(kept.sheets) };
    channel?.emit(EVENTS.snapshots, JSON.stringify({ run: run.id, kept, snapshots: news } satisfies SnapshotPatch));
    kept = { nodes: nodes.length, sheets: sheets.length };
  }

  const sendSoon = () => void (timer ??= natives.setTimeout(send, INTERVAL_MS));
  const sendAll = () => {
    packer = undefined;
    sendSoon();
  };

  channel?.on(EVENTS.resend, sendAll);
  // A value may have been on screen before we learned that it is secret.
  run.on('close', sendAll);
  run.on('end', () => {
    natives.clearTimeout(timer);
    channel?.off(EVENTS.resend, sendAll);
  });
  return sendSoon;
}
