/** The cookie that names the folder of edited copies, for a dev server. */
export const EDITS_COOKIE = 'act-timeline-edits';
/** What that folder's name begins with. It lies in the system's temporary folder. */
export const EDITS_FOLDER = 'act-timeline-edits-';
export const EDITS_LIST = 'copies.json';
/** The header by which a dev server says that it can serve them. */
export const EDITS_HEADER = 'x-act-timeline-edits';
