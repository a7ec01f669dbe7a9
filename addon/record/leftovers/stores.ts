// A store has outlived a test if a component of a later test mounts with a value that an update of that test wrote.
import type { Recording, RunEvents } from '../core/recording';
import { member } from '../core/member';
import type { Left, Leftovers, Watcher } from './leftovers';

type Write = RunEvents['value'];

/** One hook of one component, in the latest test that mounted it. */
interface Slot {
  initial: RunEvents['initial'];
  write?: Write;
}

interface Written {
  left: Left;
  value: unknown;
  subscribe: unknown;
  isFromResponse: boolean;
  /** The store still held the value as the later test began, so that test has not written it itself. */
  isKept?: boolean;
  outcome?: ReturnType<Left['outcome']>;
}

/** The most properties of a value that we look at. */
const MAX_MEMBERS = 30;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** A hook often wraps the store's data in an object of its own, so we compare a value's members too. */
function partsOf(value: unknown): object[] {
  if (!isObject(value)) return [];
  try {
    const keys = Array.isArray(value) ? ['0'] : Object.keys(value).slice(0, MAX_MEMBERS);
    return [value, ...keys.map((key) => member(value, key)).filter(isObject)];
  } catch {
    return [value];
  }
}

/** A reducer that reads a store keeps the store beside the value, as in Jotai's `[value, store, atom]`. */
const hasObjects = (value: unknown): boolean => Array.isArray(value) && value.slice(1).some(isObject);

const isEqual = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) ||
  (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, at) => Object.is(item, b[at])));

/** React requires `getSnapshot` to have no effect. It may throw once its component is gone. */
function holds({ getSnapshot }: Slot['initial'], value: unknown): boolean {
  try {
    return getSnapshot !== undefined && Object.is(getSnapshot(), value);
  } catch {
    return false;
  }
}

export class StoreWatch implements Watcher {
  private readonly slots = new Map<string, Slot>();
  private readonly bySlot = new Map<string, Written>();
  private readonly byObject = new WeakMap<object, Written>();
  /** Objects that a component has mounted with before any update wrote them, such as a store's initial state. */
  private readonly initials = new WeakSet<object>();

  constructor(private readonly leftovers: Leftovers) {}

  onBegin(run: Recording): void {
    this.slots.clear();
    run.on('initial', (initial) => run.closed || this.onMount(initial));
    run.on('value', (write) => {
      const slot = this.slots.get(`${write.component} ${write.hook}`);
      // What a test's `afterEach` writes is its cleanup.
      if (slot && !run.closed && !(run.runner && run.play === 'over')) slot.write = write;
    });
  }

  onEnd(run: Recording): void {
    for (const [key, slot] of this.slots) if (slot.write) this.noteWrite(run, key, slot.initial, slot.write);
    this.slots.clear();
  }

  private onMount(initial: Slot['initial']): void {
    const { component, hook, value, subscribe } = initial;
    const key = `${component} ${hook}`;
    if (this.slots.has(key)) return;
    this.slots.set(key, { initial });
    const parts = partsOf(value);
    const same = parts.map((part) => this.byObject.get(part)).find(Boolean);
    for (const part of parts) if (!this.byObject.has(part)) this.initials.add(part);
    const last = this.bySlot.get(key);
    const written = same ?? (last && isEqual(last.value, value) ? last : undefined);
    if (!written) return;
    // A number or a string has no identity, so it proves something only if it is read from the same store.
    const isSameStore = subscribe ? subscribe === written.subscribe && written.isKept : !same && hasObjects(value);
    if (same || isSameStore) written.outcome = 'used';
    else if (written.isKept) written.outcome ??= 'unused';
    // Otherwise the test may have put the same fixture into a new store.
    const isCertain = isSameStore || (same && written.isFromResponse);
    if (isCertain && !('isMistake' in written.left)) written.left.isMistake = 'used';
  }

  private noteWrite(run: Recording, key: string, initial: Slot['initial'], { value, update, context }: Write): void {
    if (isEqual(initial.value, value)) return;
    const fresh = partsOf(value).filter((part) => !this.initials.has(part));
    // A lazy component keeps the module that it has loaded, and no test has a reason to unload that.
    if (fresh.some((part) => member(part, '__esModule') === true)) return;
    const shown = initial.subscribe || !hasObjects(value) ? (fresh[1] ?? value) : (value as unknown[])[0];
    const { component, subscribe } = initial;
    const left = this.leftovers.add({
      ...{ work: 'state', component, site: run.siteOf(update) },
      label: `${run.preview(shown)} in the store or cache that ${component} reads`,
      isThere: () => {
        Object.assign(written, { isKept: holds(initial, value), outcome: undefined });
        return this.bySlot.get(key) === written;
      },
      outcome: () => written.outcome,
    });
    const written: Written = { left, value, subscribe, isFromResponse: context.response !== undefined };
    this.bySlot.set(key, written);
    for (const part of fresh) this.byObject.set(part, written);
  }
}
