import type { EventOf, UpdateEvent } from '../../trace/events';
import { here } from '../origin';
import { observe, type Recording } from '../recording';
import type { Scope } from '../scope';
import { captureStack, type Site, type Stack } from '../site';
import { judge } from '../verdict';
import { checkActEnvironment } from './act';
import { isStale } from './effects';
import { instanceOf, ofComponent, type Instance } from './instances';
import { TAG, type Fiber } from './internals';
import type { RootState } from './roots';
import { siteOf, siteOfUpdate } from './update-site';
import { changeAtDispatch, changesAtCommit, firstStoreDeclaration, storeValues } from './values';

/** The state that one hook of one instance holds. */
export interface Cell {
  instance: Instance;
  type: UpdateEvent['type'];
  position: number;
  declared: Stack;
  /** As of the latest render. */
  value: unknown;
  /** Updates that no commit has shown yet. */
  queued: number;
  lastShown?: string;
  /** How many stacks its updates have cost. */
  stacks: number;
  /** Its latest updates that had one cause. */
  burst?: { cause: number | undefined; length: number; site: Site };
}

/** A call of a setter, a `dispatch`, `setState` or `forceUpdate`. */
export interface Dispatch {
  type: UpdateEvent['type'];
  cell?: Cell;
  action: unknown;
  /** The function that the application called. */
  below: (...args: never[]) => unknown;
  computed?: { previous: unknown; next: unknown };
  instance?: Instance;
  scheduled?: boolean;
}

export interface Scheduled {
  event: UpdateEvent;
  instance: Instance;
  scope: Scope;
  lane: number;
  /** React has begun a render that includes it. */
  rendering: boolean;
  call?: Dispatch;
  stores?: Map<number, unknown>;
}

let dispatching: Dispatch | undefined;
let muted = false;

export function withoutRecording(work: () => void): void {
  muted = true;
  try {
    work();
  } finally {
    muted = false;
  }
}

export function dispatchFrom<Result>(call: Dispatch, instance: Instance, dispatch: () => Result): Result {
  const outer = dispatching;
  call.instance = instance;
  dispatching = call;
  try {
    return dispatch();
  } finally {
    dispatching = outer;
    if (instance.state === 'unmounted' && !call.scheduled) {
      observe('React', (run) => {
        const scope = here();
        if (scope.stale || !run.mounted) return;
        const fields = { cause: scope.cause?.()?.id, ...ofComponent(instance), ...changeAtDispatch(run, call) };
        run.add('dropped', { ...fields, act: run.acts.at(-1)?.().id }, siteOf(call));
      });
    }
  }
}

type Fields = Omit<UpdateEvent, 'kind' | 'id' | 'at'>;

/** Judges and counts an update, and gives the fields that every kind of update has. */
function judged(run: Recording, { react }: RootState, scope: Scope, instance: Instance, type: Fields['type']): Fields {
  const insideAct = react!.isInAct();
  const verdict = judge(run, scope, insideAct);
  run.counts[verdict]++;
  if (insideAct) checkActEnvironment(run);
  return {
    cause: scope.cause?.()?.id,
    verdict,
    inTransition: react!.isInTransition() || undefined,
    act: insideAct ? run.acts.at(-1)?.().id : undefined,
    wait: run.waits.at(-1)?.id,
    component: instance.name,
    instance: instance.id,
    type,
  };
}

const isUnmounting = (below: (fiber: Fiber) => unknown): boolean =>
  /\bunmount\b/.test(captureStack(below, 6).stack ?? '');

/** React has scheduled an update, and is about to check whether it is inside `act`. */
export function onScheduled(
  run: Recording,
  state: RootState,
  fiber: Fiber,
  lane: number,
  below: (fiber: Fiber) => unknown,
): void {
  const instance = instanceOf(fiber);
  const isRoot = fiber.tag === TAG.root;
  if (muted || (!isRoot && isStale(run, instance))) return;
  const call = dispatching?.instance === instance ? dispatching : undefined;
  const { rendering } = run;
  let scope = here();
  // Storybook imports its renderer on the way, and a scope does not follow an import.
  const byStorybook = isRoot && rendering && !scope.starter;
  // After a hot reload, Storybook takes the earlier tree down only now.
  if (byStorybook && !run.mounted && fiber.child && isUnmounting(below)) return;
  if (byStorybook) scope = { owner: 'app', run: run.key, cause: () => rendering };

  let event: UpdateEvent;
  let stores: Scheduled['stores'];
  if (call) {
    const fields = Object.assign(judged(run, state, scope, instance, call.type), changeAtDispatch(run, call));
    fields.hook = call.cell?.position;
    if (typeof call.action === 'function' && /^(state|class)$/.test(call.type)) fields.updater = true;
    event = run.add('update', fields, siteOfUpdate(call, fields.cause, fields.verdict));
    call.scheduled = true;
    if (call.cell) call.cell.queued++;
  } else {
    stores = fiber.tag === TAG.host ? undefined : storeValues(instance);
    if (!stores?.size) stores = undefined;
    // The only state that a DOM element has is that of a form whose action is running.
    const type = isRoot ? 'root' : stores ? 'store' : fiber.tag === TAG.host ? 'action' : 'other';
    const site = byStorybook
      ? undefined
      : { called: captureStack(below), declared: stores && firstStoreDeclaration(fiber, stores) };
    event = run.add('update', judged(run, state, scope, instance, type), site);
  }
  state.scheduled.push({ event, instance, scope, lane, rendering: false, call, stores });
}

/** A promise that a render was suspended on has settled. */
export function onPing(run: Recording, state: RootState, thrower: Fiber | undefined): void {
  const instance = instanceOf(thrower ?? state.root.current);
  if (thrower && instance.lineage !== run.key.lineage) return;
  const scope = here();
  const component = thrower ? instance.name : 'Suspense';
  const event = run.add('update', { ...judged(run, state, scope, instance, 'suspense'), component });
  state.scheduled.push({ event, instance, scope, lane: 0, rendering: true });
}

/** Links the updates that a commit shows to it. */
export function takeCommitted(run: Recording, state: RootState, commit: EventOf<'commit'>): void {
  // A lane can be pending again already, because a layout effect has just used it.
  const reused = state.scheduled.reduce((lanes, { lane, rendering }) => (rendering ? lanes : lanes | lane), 0);
  const unfinished = state.root.pendingLanes & ~reused;
  const isShown = ({ lane, rendering }: Scheduled): boolean => rendering && (lane & unfinished) === 0;
  const committed = state.scheduled.filter(isShown);
  state.scheduled = state.scheduled.filter((update) => !isShown(update));
  changesAtCommit(run, committed).forEach((change, at) => {
    const { event } = committed[at]!;
    event.commit = commit.id;
    run.change(event, change);
  });
}
