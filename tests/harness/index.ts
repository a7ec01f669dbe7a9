export { openPreview, showStory, storyIds, traceOf } from './preview';
export { urls } from './urls';
