import type { Trace } from '../trace/trace';
import { statesOf } from '../flow/states';

/** One picture of the film strip: a state, which may have taken several commits. */
export interface Shot {
  name: string;
  at: number;
  /** The frame at which the state has stopped changing. `last` is the state's last frame. */
  frame: number;
  last: number;
  focus: readonly number[];
}

export const shotsOf = (trace: Trace): Shot[] =>
  trace.snapshots
    ? statesOf(trace).flatMap(({ name, first: { at }, screen: { frame }, lastFrame, focus }) =>
        frame === undefined ? [] : [{ name, at, frame, last: lastFrame!, focus }],
      )
    : [];

/** The index of the shot that contains this frame. */
export const shotAt = (shots: readonly Shot[], frame: number): number => shots.findIndex((shot) => shot.last >= frame);

/** The frame of the state that is `step` states after the state of this frame. */
export const stepShots = (shots: readonly Shot[], frame: number, step: number): number =>
  shots[Math.max(0, Math.min(shots.length - 1, shotAt(shots, frame) + step))]!.frame;
