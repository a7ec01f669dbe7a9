import type { Feature } from './session';

export const networkMode: Feature = () => {};
