import type { EventOf } from '../../trace/events';
import { actFlag } from '../act-flag';
import { here } from '../origin';
import { watchProperty } from '../patch';
import { active, observe, type Recording } from '../recording';
import { follow, lazily, scopes } from '../scope';
import { captureStack, type Stack } from '../site';
import { isWaiting } from '../verdict';

type Act = EventOf<'act'>;
type Misuse = NonNullable<Act['misuse']>[number];

export function markMisuse(run: Recording, act: Act, misuse: Misuse, present = true): void {
  const others = act.misuse?.filter((known) => known !== misuse) ?? [];
  const all = present ? [...others, misuse] : others;
  if (all.length !== (act.misuse?.length ?? 0)) run.change(act, { misuse: all.length ? all : undefined });
}

/** An update has landed inside `act`. A wait inside the scope switches the flag off by itself, which is no misuse. */
export function checkActEnvironment(run: Recording): void {
  const act = run.acts.at(-1)?.();
  if (act?.opener === 'explicit' && !actFlag() && !isWaiting(run)) markMisuse(run, act, 'no-environment');
}

/** An open `act` scope. */
export interface OpenAct {
  /** Records the scope, if nothing has yet. */
  event(): Act;
  reopen(): void;
  close(): void;
}

export function openAct(run: Recording, opener: Act['opener'], called?: Stack): OpenAct {
  const at = run.now();
  const { cause } = opener === 'storybook' && run.rendering ? { cause: () => run.rendering } : here();
  const parent = run.acts.at(-1);
  let recorded: Act | undefined;
  const event = lazily(
    () =>
      (recorded = run.add('act', { at, cause: cause?.()?.id, opener, parent: parent?.().id }, called && { called })),
  );
  // Typing opens half a dozen scopes for each key. Only those that cover an update are worth a row.
  if (opener !== 'testing-library') event();
  run.acts.push(event);
  return {
    event,
    reopen() {
      if (!run.acts.includes(event)) run.acts.push(event);
      if (recorded) run.change(recorded, { end: undefined });
    },
    close() {
      const index = run.acts.indexOf(event);
      if (index >= 0) run.acts.splice(index, 1);
      if (recorded) run.change(recorded, { end: run.now() });
    },
  };
}

/** The toolkit records its own scopes, nested ones included. */
let claimed = false;

export function asToolkitAct<Result>(work: () => Result): Result {
  const outer = claimed;
  claimed = true;
  try {
    return work();
  } finally {
    claimed = outer;
  }
}

/** React's only sign of overlapping scopes is a message, so the console is watched while an explicit scope is open. */
function watchForOverlap(run: Recording, act: Act): () => void {
  const original = console.error;
  const watcher = (...args: unknown[]): void => {
    if (typeof args[0] === 'string' && args[0].includes('overlapping act() calls')) markMisuse(run, act, 'overlap');
    original.apply(console, args);
  };
  console.error = watcher;
  return () => {
    if (console.error === watcher) console.error = original;
  };
}

function openerOf(run: Recording, stack: string): Act['opener'] {
  if (/eventWrapper|advanceTimersWrapper/i.test(stack)) return 'testing-library';
  return run.rendering || /processActQueue|teardown/.test(stack) ? 'storybook' : 'explicit';
}

const queues: (() => unknown[] | null | undefined)[] = [];

/** Notes the act scopes that are open now. The result tells whether one of them still is. */
export function noteOpenActs(): () => boolean {
  const open = queues.map((current) => current());
  return () => open.some((queue, at) => queue && queue === queues[at]!());
}

/** React keeps an array here from the start of the outermost `act` to its end. */
export function watchActQueue<Key extends string>(holder: { [K in Key]?: unknown[] | null }, key: Key): void {
  let latest: { scope: OpenAct; isOpen: boolean; stopWatching?: () => void } | undefined;
  queues.push(() => holder[key]);

  function onOpen(run: Recording, setter: (...args: never[]) => unknown): void {
    const { step } = here();
    const called = step && step.type !== 'toolkit' ? undefined : captureStack(setter, 10);
    const stack = called?.stack ?? '';
    // Awaiting a synchronous `act` opens the queue once more.
    if (latest && /^(?:Error\n)?(?:.*\bset\b.*\n)?.*\bthen\b/.test(stack)) {
      latest.isOpen = true;
      latest.scope.reopen();
      markMisuse(run, latest.scope.event(), 'suspended', false);
      return;
    }
    const opener = called ? openerOf(run, stack) : 'testing-library';
    const opened: NonNullable<typeof latest> = {
      scope: openAct(run, opener, opener === 'explicit' ? called : undefined),
      isOpen: true,
    };
    latest = opened;
    if (opener === 'testing-library') return;
    if (opener === 'explicit') opened.stopWatching = watchForOverlap(run, opened.scope.event());
    run.on('end', () => {
      opened.stopWatching?.();
      latest = undefined;
    });
    void Promise.resolve().then(() => opened.isOpen && run.change(opened.scope.event(), { async: true }));
  }

  function onClose(run: Recording, queue: unknown[]): void {
    // Work is left in the queue only when a component has suspended.
    const innermost = run.acts.at(-1);
    if (innermost && queue.length > 0) markMisuse(run, innermost(), 'suspended');
    if (!latest?.isOpen) return;
    latest.isOpen = false;
    latest.stopWatching?.();
    latest.scope.close();
  }

  watchProperty(holder, key, function onWrite(queue, previous) {
    if (queue && !previous) {
      if (active.run) runAsApplication(queue);
      if (!claimed) observe('act', (run) => onOpen(run, onWrite));
    } else if (!queue && previous) {
      observe('act', (run) => onClose(run, previous));
    }
  });
}

/** What React flushes at the end of a scope is the application's work, although a tool's code calls it. */
function runAsApplication(queue: unknown[]): void {
  Object.defineProperty(queue, 'push', {
    configurable: true,
    value: (task: (didTimeout: boolean) => unknown): number =>
      Array.prototype.push.call(queue, (didTimeout: boolean) =>
        scopes.within(follow(here(), { carrier: true }), () => task(didTimeout)),
      ),
  });
}
