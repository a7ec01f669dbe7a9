import type { Library } from '../core/library';
import type { Probe } from '../core/recorder';

const rxjs: Library = {
  // Its scheduler sets an interval for `timer`, `delay` and `debounceTime` too, and clears it at the first tick.
  isOneOff: ({ callback, top }) =>
    (callback.name.startsWith('bound') && top().stack?.includes('requestAsyncId')) || undefined,
};

export const rxjsProbe: Probe = { name: 'RxJS', install: (recorder) => recorder.addLibrary(rxjs) };
