import { captureScreens, type Capture } from '../record/snapshots/capture';
import { repack, type HostPage } from '../record/snapshots/pack';
import type { Session } from './session';

/**
 * Keeps DOM snapshots for the finished trace. With `onScreen`, it continues after the settle window for a live view.
 */
export function keepSnapshots(session: Session, page?: HostPage, onScreen?: () => void): Capture {
  const { recorder, run } = session;
  const screens = captureScreens(recorder, run, page, onScreen ?? (() => {}));
  session.screens = screens;
  run.on('end', screens.stop);
  run.on('close', () => {
    screens.catchUp();
    if (!onScreen) screens.stop();
  });

  session.extend(({ status, findings, duration }, { snapshots: wanted = 'problems' }) => {
    if (wanted === 'none' || (wanted === 'problems' && status !== 'failed' && findings.length === 0)) return {};
    screens.catchUp();
    const { snapshots } = repack(screens.buffer, { redact: (text) => run.redact(text), inlineImages: true, page });
    return { snapshots: { ...snapshots, frames: snapshots.frames.filter(({ at }) => at <= duration) } };
  });
  return screens;
}
