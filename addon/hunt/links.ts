/** Stored links name it, so it cannot change. */
export const PANEL_ID = 'act-timeline/panel';

const SCHEDULE = 'actTimelineSchedule';
/** Storybook keeps unknown parameters when the user goes to another story, so a link says whose schedule it holds. */
const STORY = 'actTimelineStory';

const scheduleQuery = (storyId: string, schedule: string): string =>
  `&${STORY}=${encodeURIComponent(storyId)}&${SCHEDULE}=${encodeURIComponent(schedule).replace(/%2F/g, '/')}`;

/** Opens the story with the panel in front, under the schedule if there is one. `manager` is Storybook's own page. */
export const replayUrl = (manager: string, storyId: string, schedule?: string): string =>
  `${manager}?path=/story/${encodeURIComponent(storyId)}&addonPanel=${PANEL_ID}${schedule ? scheduleQuery(storyId, schedule) : ''}`;

/** Runs the story alone. `preview` is Storybook's `iframe.html`. */
export const previewUrl = (preview: string, storyId: string, schedule?: string): string =>
  `${preview}?id=${encodeURIComponent(storyId)}&viewMode=story${schedule ? scheduleQuery(storyId, schedule) : ''}`;

/** The schedule that a page's first query string gives this story, unchecked. */
export function linkedSchedule(search: string, storyId: string): string | undefined {
  const query = new URLSearchParams(search);
  const owner = query.get(STORY) ?? query.get('id') ?? query.get('path')?.replace('/story/', '');
  return (owner === storyId && query.get(SCHEDULE)) || undefined;
}
