import type { SnapshotPatch } from '../../trace/patch';
import { EVENTS } from '../channel-events';
import type { Session } from '../session';
import type { Captured } from './capture';
import { packAnew, type Packer } from './pack';
import type { Reel } from './reel';

const INTERVAL_MS = 150;

/** Keeps the panel's copy of a run's snapshots up to date. Returns the function to call when the reel has changed. */
export function publish({ recorder: { natives }, run, channel }: Session, reel: () => Reel<Captured>): () => void {
  let packer: Packer | undefined;
  let kept = { nodes: 0, sheets: 0 };
  let timer: number | undefined;

  function send() {
    timer = undefined;
    let snapshots = packer?.pack(reel());
    if (!snapshots) {
      ({ packer, snapshots } = packAnew(reel(), { redact: (text) => run.redact(text) }));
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
  // A secret may have been on screen before it was known to be one.
  run.on('close', sendAll);
  run.on('end', () => {
    natives.clearTimeout(timer);
    channel?.off(EVENTS.resend, sendAll);
  });
  return sendSoon;
}
