import * as v from 'valibot';

const index = v.pipe(v.number(), v.integer(), v.minValue(0));
const indexes = v.optional(v.array(index));

const ElementSchema = v.object({
  tag: v.string(),
  /** Absent for HTML. */
  namespace: v.optional(v.string()),
  attributes: v.optional(v.record(v.string(), v.string())),
  /** Indexes into `nodes`, each lower than this node's own index. */
  children: indexes,
  /** The children of its open shadow root. */
  shadow: indexes,
  /** For a `style` element: the indexes of its rules in `sheets`. */
  sheets: indexes,
  /** A form field's value. */
  value: v.optional(v.string()),
  states: v.optional(v.array(v.picklist(['checked', 'indeterminate', 'selected', 'modal', 'popover']))),
  /** The element's `scrollLeft` and `scrollTop`. */
  scroll: v.optional(v.array(v.number())),
});

const FrameSchema = v.object({
  /** The id of the commit that led to this screen. */
  commit: v.number(),
  at: v.number(),
  /** The index of the `html` element in `nodes`. Two frames that look the same have the same root. */
  root: index,
});

export const SnapshotsSchema = v.object({
  /** The canvas, in CSS pixels. */
  viewport: v.object({ width: v.number(), height: v.number() }),
  /** One for each commit that changed the screen, in order. */
  frames: v.array(FrameSchema),
  /** Texts and elements. Each is stored once, however many frames show it. */
  nodes: v.array(v.union([v.string(), ElementSchema])),
  /** CSS, each piece stored once. */
  sheets: v.array(v.string()),
  /** How many frames, at most, were left out to stay within the budget. */
  thinned: v.optional(v.number()),
});

export type Snapshots = v.InferOutput<typeof SnapshotsSchema>;
export type Frame = v.InferOutput<typeof FrameSchema>;
export type SnapshotElement = v.InferOutput<typeof ElementSchema>;
export type SnapshotNode = string | SnapshotElement;

/** The index of the frame that was on screen just after the event with this id, or -1 before the first frame. */
export const frameAt = ({ frames }: Snapshots, id: number): number =>
  frames.findLastIndex(({ commit }) => commit <= id);
