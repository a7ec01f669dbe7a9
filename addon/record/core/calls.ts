// Lets a run hold, fail or change the promise of a function that stands in for a server: a mock, or a story's arg.
import type { EventOf } from '../../trace/events';
import { isWork } from '../../trace/failure';
import { currentContext } from './causes';
import { errorResponse, failLike, networkError, rejection } from './failed-results';
import { isPromise } from './is-promise';
import type { Recorder } from './recorder';
import type { AppCall, Callee, Decision } from './request';
import { rewriteResult } from './rewrite-body';
import { isStoryCode, startTask, type Task } from './tasks';

type Callable = (...args: unknown[]) => unknown;

function intercepted(
  recorder: Recorder,
  task: Task,
  callee: Callee,
  args: unknown[],
  real: Promise<unknown>,
): Promise<unknown> {
  let usual: unknown;
  let markEnded!: () => void;
  const call: AppCall = {
    ...{ ...callee, args, event: task.work.event as EventOf<'task'>, isFetch: callee.owner === globalThis.fetch },
    isFromTest: task.context.owner === 'play',
    arrived: recorder.asTooling(() =>
      real.then(
        (value) => void (usual = value),
        () => {},
      ),
    ),
    ended: new Promise((resolve) => (markEnded = resolve)),
    setHeld: (held) => void (task.work.held = held),
  };
  const [decision] = [...task.run!.callInterceptors].flatMap((interceptor) => interceptor(call) ?? []);
  function give(given: Decision = 'deliver'): unknown {
    if (given === 'deliver') return call.rewrite ? real.then((value) => rewriteResult(value, call.rewrite!)) : real;
    if (call.errorFor) throw call.errorFor(given === 'fail' ? undefined : given.status);
    if (given === 'fail') throw call.isFetch ? networkError() : rejection(500);
    return call.isFetch ? errorResponse(given) : failLike(usual, given.status);
  }
  const decided =
    typeof decision === 'object' && 'then' in decision ? decision : recorder.natives.sleep().then(() => decision);
  const outcome = decision ? decided.then(give) : (give() as Promise<unknown>);
  // A mock can return one promise for all of its calls, and a promise is followed only once.
  return task.endWith(outcome.finally(markEnded));
}

/**
 * The same function, whose calls pass the run's `callInterceptors`. While there are none, it changes nothing.
 * `describe` returns nothing for a function that is to be left alone, and `onObject` sees the results that are no promises.
 */
export function interceptCalls<Fn extends Callable>(
  recorder: Recorder,
  fn: Fn,
  describe: (receiver: unknown, result: Promise<unknown>) => Callee | undefined,
  onObject?: (result: object) => void,
): Fn {
  function apply(target: Fn, receiver: unknown, args: unknown[]): unknown {
    const { run } = recorder;
    if (!run?.callInterceptors.size) return Reflect.apply(target, receiver, args);
    const [parent, earlier] = [currentContext(recorder), run.events.length];
    const result: unknown = Reflect.apply(target, receiver, args);
    if (result && typeof result === 'object' && !isPromise(result)) onObject?.(result);
    // A function that starts other work is tried through that work. A promise with members of its own cannot be replaced.
    const isPlain = isPromise(result) && Object.keys(result).length === 0 && !run.events.slice(earlier).some(isWork);
    if (!isPlain || !isStoryCode(parent) || parent.step) return result;
    const callee = describe(receiver, result);
    if (!callee) return result;
    const facts = { type: 'mock', label: callee.label, entryPoint: apply, work: { mayHang: true } } as const;
    // Consecutive calls are not a loop.
    const task = startTask(recorder, {
      ...facts,
      parent: { ...parent, chain: { ...parent.chain, streak: undefined } },
    });
    return (
      (task && recorder.observe('mock function', () => intercepted(recorder, task, callee, args, result))) ?? result
    );
  }
  return new Proxy(fn, { apply });
}
