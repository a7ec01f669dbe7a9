// What reads the time besides timers. Each function returns its undo.
import { patchMethod, patchValue, undoAll, type Undo } from '../record/core/patch';

/** Gives `undefined` to callers who keep real time. */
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

/** A formatter that is given no date formats the present. */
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

/** `start` sets a timer for the signal and says true, or leaves it to the browser. */
export const fakeAbortTimeout = (start: (delay: number, abort: () => void) => boolean): Undo =>
  patchMethod(AbortSignal, 'timeout', (timeout) => {
    return function (delay) {
      // The browser checks the argument.
      const real = timeout.call(this, delay);
      const controller = new AbortController();
      const abort = (): void => controller.abort(new DOMException('signal timed out', 'TimeoutError'));
      return start(Number(delay), abort) ? controller.signal : real;
    };
  });
