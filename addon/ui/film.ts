import type { Trace } from '../trace/trace';
import { statesOf } from '../flow/states';

/** One picture of the film strip: a state, which may have taken several commits. */
export interface Thumbnail {
  name: string;
  at: number;
  /** The frame at which the state has stopped changing. `last` is the state's last frame. */
  frame: number;
  last: number;
  focus: readonly number[];
}

export const thumbnailsOf = (trace: Trace): Thumbnail[] =>
  trace.snapshots
    ? statesOf(trace).flatMap(({ name, first: { at }, screen: { frame }, lastFrame, focus }) =>
        frame === undefined ? [] : [{ name, at, frame, last: lastFrame!, focus }],
      )
    : [];

/** The index of the shot that contains this frame. */
export const thumbnailAt = (thumbnails: readonly Thumbnail[], frame: number): number =>
  thumbnails.findIndex((thumbnail) => thumbnail.last >= frame);

/** The frame of the state that is `step` states after the state of this frame. */
export const stepThumbnails = (thumbnails: readonly Thumbnail[], frame: number, step: number): number =>
  thumbnails[Math.max(0, Math.min(thumbnails.length - 1, thumbnailAt(thumbnails, frame) + step))]!.frame;
