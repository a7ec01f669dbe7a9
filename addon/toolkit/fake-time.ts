// Fakes the APIs other than timers that read the time. Each function returns a function that undoes it.
import { patchMethod, patchValue, undoAll, type Undo } from '../record/core/patch';

/** Returns `undefined` if the calling code should see real time. */
type Now = () => number | undefined;

function fakeDate(now: Now): Undo {
  const RealDate = Date;
  const read = (): number => now() ?? RealDate.now();
  const FakeDate = new Proxy(RealDate, {
    construct: (target, args, subclass) => Reflect.construct(target, args.length ? args : [read()], subclass),
    apply: () => new RealDate(read()).toString(),
    get: (target, key) => (key === 'now' ? read : Reflect.get(target, key)),
  });
  return patchValue(globalThis, 'Date', FakeDate);
}

/** A formatter that is given no date formats the current time. */
function fakeIntl(now: Now): Undo {
  const { prototype } = Intl.DateTimeFormat;
  const real = Object.getOwnPropertyDescriptor(prototype, 'format')!;
  Object.defineProperty(prototype, 'format', {
    ...real,
    get(this: Intl.DateTimeFormat) {
      const format = real.get!.call(this) as Intl.DateTimeFormat['format'];
      return (date: Date | number | undefined = now()) => format(date);
    },
  });
  return undoAll([
    () => Object.defineProperty(prototype, 'format', real),
    patchMethod(prototype, 'formatToParts', (formatToParts) => {
      return function (date = now()) {
        return formatToParts.call(this, date);
      };
    }),
  ]);
}

export const fakeNow = (now: Now): Undo => undoAll([fakeDate(now), fakeIntl(now)]);

/** `start` returns true if it has set a timer for the signal, or false to leave the signal to the browser. */
export const fakeAbortTimeout = (start: (delay: number, abort: () => void) => boolean): Undo =>
  patchMethod(AbortSignal, 'timeout', (timeout) => {
    return function (delay) {
      // Call the original first, so that the browser validates the argument.
      const real = timeout.call(this, delay);
      const controller = new AbortController();
      const abort = (): void => controller.abort(new DOMException('signal timed out', 'TimeoutError'));
      return start(Number(delay), abort) ? controller.signal : real;
    };
  });
