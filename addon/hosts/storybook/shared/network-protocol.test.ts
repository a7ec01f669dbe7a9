import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readNetworkMode, withNetworkMode } from './network-protocol';

const MODES = ['normal', 'slow', 'offline', 'error', 'hold'];

describe('readNetworkMode', () => {
  it.each(MODES)('reads %s', (mode) => expect(readNetworkMode(mode)).toEqual({ mode }));

  it.each([undefined, null, ''])('takes %j for no mode', (value) =>
    expect(readNetworkMode(value)).toEqual({ mode: 'normal' }),
  );

  it.each(['Slow', 'constructor', '__proto__'])('names %s as unknown and lists the modes', (value) => {
    expect(readNetworkMode(value).mistake).toContain(`"${value}"`);
    expect(readNetworkMode(value).mistake).toContain(MODES.join(', '));
  });

  it('leaves the network alone for any other value', () => {
    const others = fc.anything().filter((value) => !MODES.includes(value as string));
    fc.assert(
      fc.property(others, (value) => readNetworkMode(value).mode === 'normal'),
      { seed: 1 },
    );
  });
});

describe('withNetworkMode', () => {
  it('replaces the mode and keeps other globals', () => {
    expect(withNetworkMode('theme:dark;actTimelineNetwork:hold;locale:de', 'normal')).toBe(
      'theme:dark;locale:de;actTimelineNetwork:normal',
    );
    expect(withNetworkMode(null, 'slow')).toBe('actTimelineNetwork:slow');
  });
});
