import type { Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import type { HostPage } from './pack';
import type { EventOf } from '../../trace/events';
import { Serializer, type Captured } from './serializer';
import { SnapshotBuffer } from './buffer';

/** A screen that lasts this long is captured even while a burst of commits is being sampled. */
const QUIET_MS = 50;

export interface Capture {
  buffer: SnapshotBuffer<Captured>;
  /** Captures the screen of the latest commit, if it was skipped. */
  catchUp(): void;
  /** Captures the page as it is now, since code other than React may have changed it. */
  captureNow(): void;
  stop(): void;
}

/** Captures the screen after each commit that changed it. */
export function captureScreens(
  recorder: Recorder,
  run: Recording,
  page: HostPage | undefined,
  onShot: () => void,
): Capture {
  const { natives } = recorder;
  const serializer = new Serializer(natives, (url) => recorder.fetch(url), run.secretFields, page?.isOwn);
  const buffer = new SnapshotBuffer<Captured>();
  let owed: EventOf<'commit'> | undefined;
  let passed = 0;
  let timer: number | undefined;

  function shoot({ id, at }: Pick<EventOf<'commit'>, 'id' | 'at'>) {
    const before = serializer.taken;
    buffer.add({ commit: id, at, screen: serializer.take(), weight: serializer.taken - before });
    owed = undefined;
    passed = 0;
    onShot();
  }

  function catchUp() {
    if (!owed) return;
    buffer.thinned--;
    shoot(owed);
  }

  function whenQuiet(since: EventOf<'commit'> | undefined) {
    timer = natives.setTimeout(() => {
      if (owed && owed !== since) return whenQuiet(owed);
      timer = undefined;
      if (!owed) return;
      catchUp();
      buffer.stride = 1;
    }, QUIET_MS);
  }

  const off = run.on('commit', (commit) => {
    if (passed + 1 >= buffer.stride) return shoot(commit);
    if (!serializer.touched()) return;
    if (passed++ === 0) serializer.rest(buffer.stride);
    buffer.thinned++;
    owed = commit;
    if (timer === undefined) whenQuiet(owed);
  });

  function stop() {
    off();
    natives.clearTimeout(timer);
    serializer.stop();
    owed = undefined;
  }

  return { buffer, catchUp, captureNow: () => shoot({ id: run.events.length, at: run.now() }), stop };
}
