import type { EventOf } from '../../trace/events';
import { actFlag } from './act-flag';
import { here } from './causes';
import { lazily } from './context';
import type { Recorder } from './recorder';
import type { Recording } from './recording';
import type { Stack } from './site';
import { isWaiting } from './verdict';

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

export function openAct(recorder: Recorder, run: Recording, opener: Act['opener'], called?: Stack): OpenAct {
  const at = run.now();
  recorder.renewPatches();
  const { cause } = opener === 'storybook' && run.rendering ? { cause: () => run.rendering } : here(recorder);
  const parent = run.acts.at(-1);
  const afterEffects = run.key.mount.hasEffects || undefined;
  let recorded: Act | undefined;
  const event = lazily(
    () =>
      (recorded = run.add(
        'act',
        { at, cause: cause?.()?.id, opener, parent: parent?.().id, afterEffects },
        called && { called },
      )),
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
export function asToolkitAct<Result>(recorder: Recorder, work: () => Result): Result {
  const outer = recorder.isToolkitAct;
  recorder.isToolkitAct = true;
  try {
    return work();
  } finally {
    recorder.isToolkitAct = outer;
  }
}
