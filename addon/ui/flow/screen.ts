import type { EventOf, ElementSummary } from '../../trace/events';
import { frameAt, type Snapshots } from '../../trace/snapshot';
import type { Trace } from '../../trace/trace';

type Commit = EventOf<'commit'>;

export interface Change {
  shown: ElementSummary[];
  hidden: ElementSummary[];
}

const ROLES = new Map(
  Object.entries({
    ...{ ul: 'list', ol: 'list', li: 'listitem', table: 'table', tr: 'row', form: 'form', dialog: 'dialog' },
    ...{ progress: 'progressbar', output: 'status', img: 'img', h1: 'heading', h2: 'heading', h3: 'heading' },
  }),
);
const UNSEEN = /^(head|script|style|template|noscript|textarea|select|title)$/;

/** The texts and roles of one snapshot, in order. A role comes with the first words inside it. */
function sightsOf({ nodes, frames }: Snapshots, index: number): ElementSummary[] {
  const elements: ElementSummary[] = [];
  const visit = (place: number): string | undefined => {
    const node = nodes[place];
    if (typeof node !== 'object') return undefined;
    const { tag, attributes = {}, children = [], shadow = [] } = node;
    const closed = 'hidden' in attributes || (tag === 'dialog' && !('open' in attributes) && !node.states);
    if (closed || UNSEEN.test(tag) || attributes['aria-hidden'] === 'true') return undefined;
    if (/(^|;)\s*display:\s*none/.test(attributes.style ?? '')) return undefined;

    const inside = [...shadow, ...children];
    const own = inside
      .map((child) => (typeof nodes[child] === 'string' ? nodes[child] : ''))
      .join('')
      .trim();
    const role = attributes.role ?? ROLES.get(tag);
    const element: ElementSummary = { role, name: role && (attributes['aria-label'] ?? attributes.alt) };
    const position = elements.length;
    const words = inside.map(visit).find(Boolean);
    element.text = own || words;
    if (own || (role && (words || element.name)) || role === 'progressbar') elements.splice(position, 0, element);
    return element.text ?? element.name;
  };
  if (index >= 0) visit(frames[index]!.root);
  return elements;
}

export const sightKey = ({ role, name, text }: ElementSummary): string => JSON.stringify([role, name, text]);

function without(elements: ElementSummary[], others: ElementSummary[]): ElementSummary[] {
  const counts = new Map<string, number>();
  for (const key of others.map(sightKey)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return elements.filter((element) => {
    const count = counts.get(sightKey(element)) ?? 0;
    counts.set(sightKey(element), count - 1);
    return count <= 0;
  });
}

/**
 * What a series of commits changed on the screen, all told. Snapshots know all of it; without a full set of them, the
 * commits know the first few things.
 */
export function changeOf({ snapshots }: Trace, commits: readonly Commit[]): Change {
  const whole = snapshots?.frames.length && !snapshots.thinned;
  const [before, after] = whole
    ? [commits[0]!.id - 1, commits.at(-1)!.id].map((id) => sightsOf(snapshots, frameAt(snapshots, id)))
    : [commits.flatMap(({ hidden }) => hidden ?? []), commits.flatMap(({ shown }) => shown ?? [])];
  return { shown: without(after!, before!), hidden: without(before!, after!) };
}
