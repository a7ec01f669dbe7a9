import type { TraceEvent } from '../trace/events';
import type { Trace } from '../trace/trace';
import { isTyping } from './leads';
import { isByHand, isFailed, standsIn, standsInForGood, type Stay } from './loading';
import { worded } from './naming';
import { BLANK, changeOf, shapesOnlyIn } from './screen';
import { stretchesOf, type Stretch } from './stretches';

const onlyTypes = ({ stretch: { causes }, shown }: Stay): boolean =>
  causes.size > 0 && [...causes].every(isTyping) && worded(shown).length === 0;

function stayOf(stretch: Stretch, before: Stay['before']): Stay {
  const screen = stretch.screens.at(-1)!;
  return { stretch, before, screen, shown: changeOf(before, screen).shown };
}

/** Each stretch that a person would list, with its net change. The others join the one before. `pending` never ended. */
export function staysOf(trace: Trace, pending: TraceEvent[]): Stay[] {
  const stretches = stretchesOf(trace);
  const stays: Stay[] = [];

  /** A change of shapes alone is a state if the user made it, or if a placeholder comes or goes with it. */
  function isListed(stay: Stay, last: Stay, following: Stretch | undefined): boolean {
    const { stretch, before, screen, shown } = stay;
    if (shown.length + changeOf(before, screen).hidden.length > 0) return true;
    const differs =
      shapesOnlyIn(before, screen).length > 0 ||
      shapesOnlyIn(screen, before).some(({ key }) => stretch.shapes.has(key));
    if (!differs || [...stretch.causes].some(isByHand)) return differs;
    if (!isFailed(last.stretch) && standsIn(last, stay, stays.length === 1)) return true;
    return following ? standsIn(stay, stayOf(following, screen), false) : standsInForGood(trace, stay, pending, false);
  }

  let untold: TraceEvent[] = [];
  for (const [index, stretch] of stretches.entries()) {
    const last = stays.at(-1);
    const stay = stayOf(stretch, last?.screen ?? BLANK);
    const typesOn = last && onlyTypes(stay) && onlyTypes(last);
    if (!last || (!typesOn && isListed(stay, last, stretches[index + 1]))) {
      for (const cause of untold) stretch.causes.add(cause);
      untold = [];
      stays.push(stay);
      continue;
    }
    if (typesOn) for (const cause of stretch.causes) last.stretch.causes.add(cause);
    else untold.push(...[...stretch.causes].filter((cause) => cause.kind === 'request' || isByHand(cause)));
    last.stretch.screens.push(...stretch.screens);
    stays[stays.length - 1] = stayOf(last.stretch, last.before);
  }
  return stays;
}
