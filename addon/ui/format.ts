const whole = new Intl.NumberFormat('en-US');
const brief = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });

export const formatCount = (count: number): string => whole.format(count);

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Formats a time for an axis, in as few characters as distinguish it from its neighbours. */
export const formatTime = (ms: number): string =>
  ms >= 1000 && ms % 10 === 0 ? `${brief.format(ms / 1000)} s` : `${brief.format(ms)} ms`;
