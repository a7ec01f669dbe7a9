// The screens of one trial.
import { actsOnPage, eventsOf } from '../../trace/queries';
import { frameAt, type Snapshots } from '../../trace/snapshot';
import type { Trace } from '../../trace/trace';
import type { TrialFacts } from '../../trace/trial';
import { BLANK } from '../screen';
import { screenContentOf, textOf, type ScreenContent } from '../visible-elements';
import { pageNodesAt, type PageNode } from './page-nodes';

export interface Shot extends ScreenContent {
  /** Its index in the snapshots' frames. */
  frame: number;
  nodes: PageNode[];
  /** The classes, styles and data attributes on the page. A spinner that is drawn in CSS shows only here. */
  marks: Set<string>;
}

export interface Tried {
  trace: Trace;
  facts: TrialFacts;
  /** Before the action that started the work. It is blank if a render did. */
  before: Shot;
  held: Shot;
  /** Each screen since the work was held, since a message may go again. The last is `end`. */
  after: Shot[];
  end: Shot;
}

const marksOf = ({ attributes }: PageNode): string[] =>
  Object.entries(attributes).flatMap(([name, value]) =>
    (name === 'class' ? value.split(/\s+/) : /^(style|data-)/.test(name) ? [value] : []).map(
      (part) => `${name} ${part}`,
    ),
  );

export function shotAt(snapshots: Snapshots, frame: number): Shot {
  const root = snapshots.frames[frame]?.root;
  const nodes = pageNodesAt(snapshots, frame);
  const content = root === undefined ? BLANK : screenContentOf(snapshots.nodes, root);
  return { ...content, frame, nodes, marks: new Set(nodes.flatMap(marksOf)) };
}

/** Undefined if the trial did not get to its end. */
export function triedIn(trace: Trace): Tried | undefined {
  const { snapshots, sweep: { trial: facts } = {} } = trace;
  if (!snapshots || facts?.held === undefined || facts.end === undefined) return undefined;
  const action = eventsOf(trace, 'step').findLast((step) => step.id < facts.event && actsOnPage(step));
  const [held, end] = [frameAt(snapshots, facts.held), frameAt(snapshots, facts.end)];
  const after = Array.from({ length: Math.max(1, end - held) }, (_, at) =>
    shotAt(snapshots, Math.min(end, held + 1 + at)),
  );
  const beforeId = facts.before ?? (action?.type === 'render' ? undefined : action?.id);
  const before = shotAt(snapshots, beforeId === undefined ? -1 : frameAt(snapshots, beforeId));
  // An error boundary, which Storybook has around each story, keeps an error from the window.
  const thrown =
    facts.thrown ??
    eventsOf(trace, 'error').find(({ id, type }) => id > facts.held! && /caught|story/.test(type))?.message;
  return { trace, facts: { ...facts, thrown }, before, held: shotAt(snapshots, held), after, end: after.at(-1)! };
}

export const isBlank = ({ elements, shapes }: ScreenContent): boolean => elements.length + shapes.length === 0;

/** A count, a time or an id does not make a text another one. */
export const wordsIn = (text: string | undefined): string => (text ?? '').replace(/\d+|\bNaN\b|\bundefined\b/g, '#');

/** Equal for two screens with the same words. */
export const wordsOn = ({ elements }: ScreenContent): string =>
  [...new Set(elements.map((element) => wordsIn(textOf(element))))].sort().join('\n');

const MAX_SUMMARY = 300;

/** The screen as one line of text, for a terminal. */
export function summaryOf({ elements }: ScreenContent): string {
  const texts = elements.flatMap((element) => (!element.flag && (textOf(element) ?? element.role)) || []);
  const characters = [...texts.filter((text, at) => text !== texts[at - 1]).join(' | ')];
  return characters.length > MAX_SUMMARY
    ? `${characters.slice(0, MAX_SUMMARY).join('')}…`
    : characters.join('') || '(no text)';
}
