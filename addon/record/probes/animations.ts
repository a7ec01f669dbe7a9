import { currentContext } from '../core/causes';
import type { Context } from '../core/context';
import { describeElement } from '../core/describe-element';
import { followPromise } from '../core/follow-promise';
import { listen, patchGetter, patchMethod, undoAll } from '../core/patch';
import type { Probe, Recorder } from '../core/recorder';
import type { Recording } from '../core/recording';
import { isStoryCode, startTask, type Task } from '../core/tasks';

type Named = Animation & Partial<Pick<CSSTransition, 'transitionProperty'> & Pick<CSSAnimation, 'animationName'>>;
type CssEvent = Event & Partial<Pick<TransitionEvent, 'propertyName'> & Pick<AnimationEvent, 'animationName'>>;

/** A style takes effect in the frame after the commit that set it. */
const SINCE_COMMIT = 100;
/** An animation's final events are dispatched in the frame after it stops. */
const UNTIL_EVENTS = 250;

const targetOf = ({ effect }: Animation): Element | null | undefined => (effect as KeyframeEffect | null)?.target;

function labelOf(animation: Named): string {
  const { transitionProperty: property, animationName: name } = animation;
  const target = targetOf(animation);
  const what = property ? `${property} transition` : name ? `${name} animation` : 'animation';
  return target ? `${what} of ${describeElement(target)}` : what;
}

/** Milliseconds until the animation ends. Infinite for a spinner, and for a scroll-driven animation. */
function timeLeft({ effect, currentTime, playbackRate }: Animation): number {
  const end = effect?.getComputedTiming().endTime;
  if (typeof end !== 'number' || typeof (currentTime ?? 0) !== 'number' || playbackRate === 0) return Infinity;
  return playbackRate > 0 ? (end - Number(currentTime)) / playbackRate : Number(currentTime) / -playbackRate;
}

const isUnderWay = ({ playState }: Animation, run: Recording | undefined): boolean =>
  playState === 'running' || (playState === 'paused' && run?.hostPausesAnimations === true);

/** An animation that keeps its last style stays in the list after it has ended. */
const isLasting = (animation: Animation): boolean =>
  timeLeft(animation) === Infinity || /^(forwards|both)$/.test(animation.effect?.getComputedTiming().fill ?? '');

/** Marks the timers that were set together with an animation, and have about the same duration. */
function markTransitionTimers(run: Recording, { effect }: Animation): void {
  const length = Number(effect?.getComputedTiming().endTime);
  if (!Number.isFinite(length)) return;
  for (const { event } of run.work) {
    if (event?.kind !== 'timer' || event.type !== 'timeout' || event.transition) continue;
    const isAsLong = Math.abs(event.delay - length) <= Math.max(25, length / 5);
    if (isAsLong && run.now() - event.at <= Math.max(SINCE_COMMIT, length)) run.change(event, { transition: true });
  }
}

class Animations {
  private readonly tasks = new WeakMap<Animation, Task | undefined>();
  /** Finds the task for a CSS event, which names only an element and a property or an animation name. */
  private readonly byElement = new WeakMap<EventTarget, Map<string, Task>>();
  /** The `finished` promises that the application has asked for. */
  private readonly awaited = new WeakSet<Promise<Animation>>();
  private readonly wanted = new WeakSet<Animation>();

  constructor(private readonly recorder: Recorder) {}

  /** `parent` is undefined if CSS started the animation. */
  taskOf(
    animation: Named,
    run: Recording,
    parent?: Context,
    entryPoint?: (...args: never[]) => unknown,
  ): Task | undefined {
    const { recorder, tasks } = this;
    const known = tasks.get(animation);
    if (tasks.has(animation) && !(known?.hasEnded && animation.playState === 'running')) return known;
    markTransitionTimers(run, animation);
    const left = timeLeft(animation);
    const target = targetOf(animation);
    const name = animation.transitionProperty ?? animation.animationName;
    const type = animation.transitionProperty ? 'transition' : 'animation';
    let stoppedAt: number | undefined;
    const task = startTask(recorder, {
      type: 'animation',
      label: labelOf(animation),
      parent: parent ?? recorder.react?.recentCommit(run, SINCE_COMMIT) ?? { owner: 'app' },
      entryPoint,
      lazy: true,
      work: {
        ...(left === Infinity && { repeating: true }),
        due: run.now() + left,
        mayHang: true,
        isRunning() {
          stoppedAt = isUnderWay(animation, recorder.run) ? undefined : (stoppedAt ?? recorder.natives.now());
          return (
            stoppedAt === undefined ||
            (animation.playState !== 'paused' && recorder.natives.now() < stoppedAt + UNTIL_EVENTS)
          );
        },
        isListenedTo: () =>
          this.wanted.has(animation) ||
          recorder.isListenedTo!(animation, ['finish']) ||
          Boolean(target && name && recorder.isListenedTo!(target, [`${type}end`])),
      },
    });
    tasks.set(animation, task);
    task?.listen(animation, { finish: 'done', cancel: 'cancelled' });
    if (task && target && name) this.byElement.set(target, (this.byElement.get(target) ?? new Map()).set(name, task));
    return task;
  }

  find(animations: Animation[], run: Recording): void {
    if (!run.mounted) return;
    for (const animation of animations) if (isUnderWay(animation, run)) this.taskOf(animation, run);
  }

  onCssEvent(event: CssEvent, run: Recording): void {
    const [target] = event.composedPath();
    if (!event.isTrusted || !(target instanceof Element)) return;
    if (event.type === 'transitionrun' || event.type === 'animationstart') this.find(target.getAnimations(), run);
    const task = this.byElement.get(target)?.get(event.propertyName ?? event.animationName ?? '');
    if (task) this.recorder.eventContexts.set(event, task.context);
  }

  onFinishedRead(animation: Animation, finished: Promise<Animation>, run: Recording): void {
    const { recorder } = this;
    const reader = currentContext(recorder);
    if (!isStoryCode(reader) || this.awaited.has(finished) || animation.playState === 'finished') return;
    this.awaited.add(finished);
    this.wanted.add(animation);
    const task = this.taskOf(animation, run, reader);
    if (task) followPromise(recorder, finished, { ...task.context, owner: reader.owner }, { isHandled: true });
  }
}

const CSS_EVENTS = ['transitionrun', 'transitionstart', 'transitionend', 'transitioncancel'].concat(
  ['start', 'iteration', 'end', 'cancel'].map((moment) => `animation${moment}`),
);

/** Records CSS transitions and animations, and animations that a script starts. */
export const animationProbe: Probe = {
  name: 'animation',
  install(recorder) {
    if (typeof Animation === 'undefined' || !('getAnimations' in document)) return undoAll([]);
    const animations = new Animations(recorder);
    const observe = (work: (run: Recording) => unknown): void => void recorder.observe('animation', work);
    // `getAnimations()` applies pending styles, as a frame at that moment would.
    function find(run: Recording): void {
      const all = document.getAnimations();
      run.lastingAnimation = all.some(isLasting) || undefined;
      animations.find(all, run);
    }
    recorder.workFinders.add(find);
    return undoAll([
      () => recorder.workFinders.delete(find),
      ...CSS_EVENTS.map((type) =>
        listen(window, type, (event) => observe((run) => animations.onCssEvent(event, run)), true),
      ),
      patchMethod(Element.prototype, 'animate', (original) => {
        return function animate(...args) {
          const animation = original.apply(this, args);
          observe((run) => animations.taskOf(animation, run, currentContext(recorder), animate));
          return animation;
        };
      }),
      // Storybook 11 finishes animations before its hooks. By the time their events fire, we can no longer find them.
      patchMethod(Animation.prototype, 'finish', (original) => {
        return function () {
          observe((run) => animations.find([this], run));
          original.call(this);
        };
      }),
      patchGetter(Animation.prototype, 'finished', (animation, finished) =>
        observe((run) => animations.onFinishedRead(animation, finished, run)),
      ),
    ]);
  },
};
