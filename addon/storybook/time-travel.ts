import { outline } from './outline';
import type { Feature } from './session';
import { film } from './snapshots/film';
import { packAnew } from './snapshots/pack';
import { publish } from './snapshots/publish';

/** Keeps the screens of a run, for the panel or for the finished trace, and outlines what the panel selects. */
export const timeTravel: Feature = (session) => {
  const { recorder, run, headless } = session;
  outline(session);

  const onShot: () => void = headless ? () => {} : publish(session, () => screens.reel);
  const screens = recorder.asTooling(() => film(recorder, run, onShot));
  run.on('end', screens.stop);
  run.on('close', () => {
    screens.catchUp();
    if (headless) screens.stop();
  });

  session.extend(({ status, findings, duration }, options) => {
    // The panel's snapshots travel by themselves, a piece at a time.
    if (!options) return {};
    const { snapshots: wanted = 'problems' } = options;
    if (wanted === 'none' || (wanted === 'problems' && status !== 'failed' && findings.length === 0)) return {};
    screens.catchUp();
    const { snapshots } = packAnew(screens.reel, { redact: (text) => run.redact(text), inlineImages: true });
    return { snapshots: { ...snapshots, frames: snapshots.frames.filter(({ at }) => at <= duration) } };
  });
};
