import type { Recorder, Run } from '../../record/api';
import type { EventOf } from '../../trace/events';
import { Camera, type Captured } from './capture';
import { Reel } from './reel';

/** A screen that stays this long is taken even after a burst has widened the stride. */
const QUIET_MS = 50;

export interface Film {
  reel: Reel<Captured>;
  /** Takes the screen of the latest commit, if that was passed over. */
  catchUp(): void;
  stop(): void;
}

/** Takes the screen after each commit of a run that changed it. */
export function film({ natives }: Recorder, run: Run, onShot: () => void): Film {
  const camera = new Camera((url) => natives.fetch(url));
  const reel = new Reel<Captured>();
  let owed: EventOf<'commit'> | undefined;
  let passed = 0;
  let timer: number | undefined;

  function shoot({ id, at }: EventOf<'commit'>) {
    const before = camera.taken;
    reel.add({ commit: id, at, screen: camera.take(), weight: camera.taken - before });
    owed = undefined;
    passed = 0;
    onShot();
  }

  function catchUp() {
    if (!owed) return;
    reel.thinned--;
    shoot(owed);
  }

  function whenQuiet(since: EventOf<'commit'> | undefined) {
    timer = natives.setTimeout(() => {
      if (owed && owed !== since) return whenQuiet(owed);
      timer = undefined;
      if (!owed) return;
      catchUp();
      reel.stride = 1;
    }, QUIET_MS);
  }

  const off = run.on('commit', (commit) => {
    if (passed + 1 >= reel.stride) return shoot(commit);
    if (!camera.touched()) return;
    if (passed++ === 0) camera.rest(reel.stride);
    reel.thinned++;
    owed = commit;
    if (timer === undefined) whenQuiet(owed);
  });

  function stop() {
    off();
    natives.clearTimeout(timer);
    camera.stop();
    owed = undefined;
  }

  return { reel, catchUp, stop };
}
