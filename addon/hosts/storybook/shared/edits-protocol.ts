/** The cookie that tells a dev server which folder holds the edited copies. */
export const EDITS_COOKIE = 'act-timeline-edits';
/** The prefix of that folder's name. The folder is in the system's temporary folder. */
export const EDITS_FOLDER = 'act-timeline-edits-';
export const EDITS_LIST = 'copies.json';
/** The header that a dev server sends to show that it can serve edited copies. */
export const EDITS_HEADER = 'x-act-timeline-edits';
/** The query parameter that tells a preview that `fix` is running its story. */
export const FIX_PARAMETER = 'actTimelineFix';
