// Does the click, the submit or the key press that started a piece of work once more, if a user still could.
import { describeElement } from '../../record/core/describe-element';
import type { Recorder } from '../../record/core/recorder';
import type { Recording } from '../../record/core/recording';
import type { TraceEvent } from '../../trace/events';
import { actsOnPage, causeChain } from '../../trace/queries';

export interface UserAction {
  /** `button "Save"`. Undefined once the element is gone, disabled or covered. */
  describe(): string | undefined;
  repeat(): void;
  /** See `Trial`. */
  key?: number;
  /** The id of the last event before it. */
  after?: number;
}

const TYPES = ['click', 'submit', 'keydown'];
const BUBBLING = { bubbles: true, cancelable: true };
const FIELD = 'input:not([type="submit"], [type="button"]), textarea';
const CONTROL = 'button, a, input, [role]';
const SUBMIT = 'button:not([type]), [type="submit"]';
const BLOCKED = ':disabled, [aria-disabled="true"], [inert]';

function isUsable(element: Element): boolean {
  if (!element.isConnected || element.closest(BLOCKED) || getComputedStyle(element).pointerEvents === 'none')
    return false;
  // jsdom has no layout.
  const { left, top, width, height } = element.getBoundingClientRect();
  const above = width > 0 ? document.elementFromPoint(left + width / 2, top + height / 2) : null;
  return !above || element.contains(above) || above.contains(element);
}

/** A menu often closes by losing a class. Without layout and style sheets, that is the only sign of it. */
function watchClosing(element: Element): () => boolean {
  const classes: [Element, string][] = [];
  for (let parent = element.parentElement; parent && parent !== document.body; parent = parent.parentElement)
    for (const name of parent.classList) classes.push([parent, name]);
  return () =>
    element.getBoundingClientRect().width === 0 && classes.some(([parent, name]) => !parent.classList.contains(name));
}

function actionOn(target: Element, event: () => Event, key?: number, hasClosed?: () => boolean): UserAction {
  return {
    key,
    describe: () =>
      isUsable(target) && !hasClosed?.() ? `${key ? 'Enter in ' : ''}${describeElement(target)}` : undefined,
    repeat: () => void target.dispatchEvent(event()),
  };
}

/**
 * Returns a function that finds the action behind a piece of work, which has only just begun. `onEnter` gets each press
 * of that key, and `beforeAction` is called before the application hears of any action.
 */
export function watchActions(
  { natives }: Recorder,
  run: Recording,
  onEnter: (action: UserAction) => void,
  beforeAction: () => void,
): (work: TraceEvent) => UserAction | undefined {
  const latest = new Map<string, { target: Element; after: number }>();
  let enter: UserAction | undefined;
  let hasClosed: (() => boolean) | undefined;
  function note(event: Event): void {
    const target = event.composedPath()[0] as Element;
    const { key, ctrlKey, metaKey, repeat } = event as KeyboardEvent;
    if (event.type === 'keydown' && (key !== 'Enter' || repeat)) return;
    beforeAction();
    if (event.type === 'click' && target.closest) hasClosed = watchClosing(target.closest(CONTROL) ?? target);
    latest.set(event.type, { target, after: run.events.length });
    if (event.type !== 'keydown') return;
    const options = { ...BUBBLING, key, code: key, keyCode: 13, ctrlKey, metaKey, repeat: true };
    onEnter((enter = actionOn(target, () => new KeyboardEvent('keydown', options), (enter?.key ?? 0) + 1)));
  }
  for (const type of TYPES) run.on('end', natives.listen(document, type, note));
  return (work) => {
    const step = causeChain(run, work, 100).findLast((event) => event.kind === 'step' && actsOnPage(event));
    const [click, submit, key] = TYPES.map((type) => latest.get(type)).map((one) =>
      one && step && one.after >= step.id ? one.target : undefined,
    );
    const clicked = click?.closest?.(CONTROL) ?? click;
    const button = clicked?.matches?.(SUBMIT) || !submit ? clicked : submit.querySelector(SUBMIT);
    // Typing begins with a click on the field.
    const isClick = button?.matches !== undefined && !button.matches(FIELD);
    const action = isClick
      ? actionOn(button, () => new MouseEvent('click', BUBBLING), undefined, hasClosed)
      : submit
        ? actionOn(submit, () => new Event('submit', BUBBLING))
        : key && enter;
    const begunBy = isClick && button === clicked ? 'click' : key ? 'keydown' : 'submit';
    return action && { ...action, after: latest.get(begunBy)?.after };
  };
}
