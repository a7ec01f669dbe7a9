/** `parameters.actTimeline`, on a story, a meta or the preview. */
export interface ActTimelineParameters {
  /** The longest that the settle window stays open, in milliseconds. 500 by default. */
  settle?: number;
  /** Record nothing. */
  disable?: boolean;
}

/** The parameters as the preview needs them, with defaults in place of whatever is missing or wrong. */
export function readParameters(written: unknown): Required<ActTimelineParameters> {
  const { settle, disable } = (written ?? {}) as ActTimelineParameters;
  return { settle: typeof settle === 'number' && settle >= 0 ? settle : 500, disable: disable === true };
}
