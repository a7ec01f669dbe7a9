import { callersOf, isCalledFrom, type PrivateFunction } from '../core/callers';
import type { Library } from '../core/library';
import type { Probe } from '../core/recorder';

const SCHEDULER: PrivateFunction = {
  name: /requestAsyncId/,
  packages: /^rxjs$/,
  inBundle: ([caller]) => /Action\w*\.schedule\b/.test(caller?.name ?? ''),
};

const rxjs: Library = {
  // RxJS also uses an interval for `timer`, `delay` and `debounceTime`, and clears it at the first tick.
  isOneOff: ({ callback, stack }) =>
    (callback.name.startsWith('bound') && isCalledFrom(callersOf(stack()), SCHEDULER)) || undefined,
};

export const rxjsProbe: Probe = { name: 'RxJS', install: (recorder) => recorder.addLibrary(rxjs) };
