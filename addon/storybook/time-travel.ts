import type { Feature } from './session';

export const timeTravel: Feature = () => {};
