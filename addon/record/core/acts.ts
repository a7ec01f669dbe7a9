import type { EventOf } from '../../trace/events';
import { actFlag } from './act-flag';
import { currentContext } from './causes';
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

/** Call this after an update inside `act`. A wait inside the scope turns the act flag off, which is not a misuse. */
export function checkActEnvironment(run: Recording): void {
  const act = run.acts.at(-1)?.();
  if (!act || actFlag()) return;
  run.change(act, { flagWarnings: (act.flagWarnings ?? 0) + 1 });
  if (act.opener === 'explicit' && !isWaiting(run)) markMisuse(run, act, 'no-environment');
}

/** An open `act` scope. */
export interface OpenAct {
  /** Returns the scope's event, and records it on the first call. */
  event(): Act;
  reopen(): void;
  close(): void;
}

export function openAct(recorder: Recorder, run: Recording, opener: Act['opener'], called?: Stack): OpenAct {
  const at = run.now();
  recorder.renewPatches();
  const { cause } = opener === 'storybook' && run.rendering ? { cause: () => run.rendering } : currentContext(recorder);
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
  // Typing opens half a dozen scopes for each key, so we record only the scopes that contain an update.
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

/** Marks the `act` scopes that `work` opens as the toolkit's. The toolkit records them itself, even nested ones. */
export function asToolkitAct<Result>(recorder: Recorder, work: () => Result): Result {
  const outer = recorder.isToolkitAct;
  recorder.isToolkitAct = true;
  try {
    return work();
  } finally {
    recorder.isToolkitAct = outer;
  }
}
