import { delayEvent, precedeMessages, reserveFirstListener } from '../record/core/delay-event';
import { entryOf } from '../record/core/entry-of';
import { patchConstructor, patchMethod, type Undo } from '../record/core/patch';
import type { Work } from '../record/core/work';
import type { TraceEvent } from '../trace/events';
import { DELIVERIES, type ChangeOf, type Delivery } from '../trace/schedule-changes';
import { TICK, type Following } from './log';
import { isOutOfTime } from './responses';

type Late = ChangeOf<'deliver'>;
type Delay = (event?: TraceEvent) => Promise<void>;
/** Called once for each socket, stream, file and so on. */
type DelayFor = (what: Delivery) => Delay | undefined;

/** Returns a delay whose calls each resolve in a task of their own, and in the order in which they were made. */
function delayOf(following: Following, change: Late, settle: number): Delay {
  const { run, natives, log } = following;
  let earlier = Promise.resolve();
  return (event = run.events.at(-1)!) => {
    const due = run.now() + change.ms;
    const endDelay = log.delay(event.id);
    const work: Work = { label: `a ${change.what} that the schedule keeps back` };
    run.work.add(work);
    log.meet(change);
    return (earlier = earlier.then(async () => {
      do await natives.sleep(Math.min(TICK, Math.max(0, due - run.now())));
      while (run.now() < due && !log.over && !isOutOfTime(run, settle));
      run.work.delete(work);
      endDelay();
    }));
  };
}

/** The probe covers the senders that a module made as it loaded. A mock, such as MSW, may have replaced the classes since. */
function delayMessages({ run, natives }: Following, delayFor: DelayFor): Undo {
  const delays = new Map<EventTarget | null, Delay>();
  const delay = (event: Event): void =>
    void delayEvent(
      event,
      entryOf(delays, event.target, () => delayFor('message')!),
    );
  run.delays.delayMessage = delay;
  return precedeMessages(natives.listen, delay);
}

/** A FileReader's handlers are set before the read begins, so ours must come first to hold an event back from them. */
const precedeFileHandlers = (): Undo =>
  patchConstructor<EventTarget>('FileReader', (args, build) => {
    const reader = build(args);
    reserveFirstListener(reader, ['loadstart', 'progress', 'load', 'error', 'loadend']);
    return reader;
  });

/** A result cannot be kept back, since its transaction would end. So an earlier transaction keeps the stores busy. */
const delayTransactions = (delay: Delay): Undo =>
  patchMethod(globalThis.IDBDatabase?.prototype, 'transaction', (open) => {
    return function (...args) {
      const names = [args[0]].flat() as string[];
      if (names.length > 0 && names.every((name) => this.objectStoreNames.contains(name))) {
        const store = open.call(this, names, 'readwrite').objectStore(names[0]!);
        let isDue = false;
        const read = (): void => void (isDue || (store.getKey(0).onsuccess = read));
        void delay().then(() => (isDue = true));
        read();
      }
      return open.apply(this, args);
    };
  });

/** Passes the results of the browser's work through the delay for their kind. Frames are left to the caller. */
export function interceptDeliveries(following: Following, kinds: Delivery[], delayFor: DelayFor): void {
  const { run } = following;
  const { delayTask } = run.delays;
  run.delays.delayTask = (type) => {
    const what = kinds.find((kind) => DELIVERIES[kind] === type && !/message|database/.test(type));
    return delayTask?.(type) ?? (what && delayFor(what));
  };
  if (kinds.includes('file')) run.on('end', precedeFileHandlers());
  // Under Jest and Vitest, sockets and databases are missing or are imitations.
  if (run.runner) return;
  if (kinds.includes('message')) run.on('end', delayMessages(following, delayFor));
  if (kinds.includes('IndexedDB result')) run.on('end', delayTransactions(delayFor('IndexedDB result')!));
}

/** Makes the browser's work finish later, as it does with a slow disk, network or graphics card. */
export function deliverLate(following: Following, settle: number): void {
  const { run, log } = following;
  const delays = following.schedule
    .filter((change) => change.type === 'deliver')
    .map((change) => ({ change, delay: delayOf(following, change, settle), seen: 0 }));
  if (delays.length === 0) return;

  const kinds = delays.map(({ change }) => change.what);
  interceptDeliveries(following, kinds, (what) => {
    const fitting = delays.filter(({ change }) => change.what === what);
    if (what === 'message' || what === 'IndexedDB result') return fitting[0]?.delay;
    return fitting.filter((one) => ++one.seen === (one.change.nth ?? one.seen))[0]?.delay;
  });
  for (const { change, delay } of delays) {
    if (change.what !== 'frame') continue;
    // All callbacks of one frame stay together, and in their order.
    let frame: { isDue: boolean; asked: Set<number> } | undefined;
    run.delays.postpone.frame = (event) => {
      if (log.over || isOutOfTime(run, settle)) return false;
      if (!frame || (frame.isDue && !frame.asked.has(event.id))) {
        const next: NonNullable<typeof frame> = { isDue: false, asked: new Set() };
        frame = next;
        void delay(event).then(() => (next.isDue = true));
      }
      frame.asked.add(event.id);
      return !frame.isDue;
    };
  }
}
