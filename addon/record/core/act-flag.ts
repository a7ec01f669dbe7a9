/** The global that tells React that a test is running. */
export const ACT_FLAG = 'IS_REACT_ACT_ENVIRONMENT';

export const actFlag = (): unknown => (globalThis as { [ACT_FLAG]?: unknown })[ACT_FLAG];
