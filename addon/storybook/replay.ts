import type { Feature } from './session';

export const replay: Feature = () => {};
