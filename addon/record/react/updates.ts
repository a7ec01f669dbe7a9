import type { UpdateEvent } from '../../trace/events';
import { currentContext } from '../core/causes';
import type { Context } from '../core/context';
import type { Recording } from '../core/recording';
import { captureStack } from '../core/site';
import { recordUpdate, type SeenUpdate } from '../core/updates';
import { currentFiber, instanceOf, isStale, ofComponent } from './instances';
import { isComponent, isLegacy, TAG, type Fiber } from './internals';
import type { Dispatch, Instance, ReactState, RootState } from './state';
import { captureSite, siteOf, siteOfUpdate, stackDepthFor } from './update-site';
import { changeAtDispatch, droppedValueId, firstStoreDeclaration, storeValues } from './values';

/** React's own function that has just been called, for capturing a stack. */
type Below = (fiber: Fiber) => unknown;

/** Runs `dispatch`, and links the update that React schedules to this call. */
export function dispatchFrom<Result>(react: ReactState, call: Dispatch, dispatch: () => Result): Result {
  const { recorder, dispatching: outer } = react;
  react.dispatching = call;
  try {
    return dispatch();
  } finally {
    react.dispatching = outer;
    if (call.instance.state === 'unmounted' && !call.scheduled) {
      recorder.observe('React', (run) => {
        const context = currentContext(recorder);
        if (context.stale || !run.mounted) return;
        const fields = { cause: context.cause?.()?.id, ...ofComponent(call.instance), ...changeAtDispatch(run, call) };
        run.add(
          'dropped',
          {
            ...fields,
            valueId: droppedValueId(call),
            act: run.acts.at(-1)?.().id,
            direct: recorder.contexts.isDirect() || undefined,
          },
          siteOf(call),
        );
      });
    }
    captureSite(call);
  }
}

const seen = ({ build }: RootState, { name, id }: Instance, type: UpdateEvent['type']): SeenUpdate => ({
  component: name,
  instance: id,
  type,
  inTransition: build!.isInTransition() || undefined,
  insideAct: build!.isInAct(),
});

function seenCall(run: Recording, root: RootState, call: Dispatch): SeenUpdate {
  const update = seen(root, call.instance, call.type);
  update.values = changeAtDispatch(run, call);
  update.hook = call.cell?.position;
  if (typeof call.action === 'function' && (call.type === 'state' || call.type === 'class')) update.updater = true;
  update.site = (cause, verdict) => siteOfUpdate(call, cause, verdict);
  call.scheduled = true;
  if (call.cell && call.cell.queued++ === 0) call.cell.latest = call.cell.value;
  return update;
}

/** The host imports its renderer before it renders, and the context is lost across that import, so we recreate it. */
function hostContext({ recorder }: ReactState, { rendering, key }: Recording): Context | undefined {
  return rendering && !currentContext(recorder).starter
    ? { owner: 'app', run: key, cause: () => rendering }
    : undefined;
}

const isFunction = (fiber: Fiber): boolean => isComponent(fiber) && fiber.tag !== TAG.class;

const isInEvent = (): boolean => window.event?.target instanceof Element;

/** React has scheduled an update, and is about to check whether it is inside `act`. */
export function onScheduled(
  react: ReactState,
  run: Recording,
  root: RootState,
  fiber: Fiber,
  lane: number,
  entryPoint: Below,
): void {
  const instance = instanceOf(react, fiber);
  const isRoot = fiber.tag === TAG.root;
  if (react.isRefreshing || (!isRoot && isStale(run, instance))) return;
  const byHost = isRoot ? hostContext(react, run) : undefined;
  // After a hot reload, the host unmounts the earlier tree only now.
  if (byHost && !run.mounted && fiber.child && root.isEmptied) return;

  const call = react.dispatching?.instance === instance ? react.dispatching : undefined;
  const stores = call || fiber.tag === TAG.host ? undefined : storeValues(instance);
  // A DOM element has state only if it is a form whose action is running.
  const type = isRoot ? 'root' : stores ? 'store' : fiber.tag === TAG.host ? 'action' : 'other';
  const update = call ? seenCall(run, root, call) : seen(root, instance, type);
  update.isExempt = isLegacy(fiber) && (!isFunction(fiber) || currentFiber(react) !== undefined || isInEvent());
  if (byHost) update.context = byHost;
  else
    update.site ??= (_, verdict) => ({
      called: captureStack(entryPoint, stackDepthFor(verdict)),
      declared: stores && firstStoreDeclaration(react, fiber, stores),
    });
  const { event, context } = recordUpdate(react.recorder, run, update);
  root.scheduled.push({ event, instance, context, lane, rendering: false, call, stores });
}

/** A promise that a render was suspended on has settled. */
export function onPing(react: ReactState, run: Recording, root: RootState, thrower: Fiber | undefined): void {
  const instance = instanceOf(react, thrower ?? root.root.current);
  if (thrower && instance.mount !== run.key.mount) return;
  const update = seen(root, instance, 'suspense');
  if (!thrower) update.component = 'Suspense';
  root.scheduled.push({ ...recordUpdate(react.recorder, run, update), instance, lane: 0, rendering: true });
}
