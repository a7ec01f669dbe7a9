import type { EventOf, Sight } from '../../trace/events';
import { frameAt, type Snapshots } from '../../trace/snapshot';
import type { Trace } from '../../trace/trace';

type Commit = EventOf<'commit'>;

export interface Change {
  shown: Sight[];
  hidden: Sight[];
}

const ROLES = new Map(
  Object.entries({
    ...{ ul: 'list', ol: 'list', li: 'listitem', table: 'table', tr: 'row', form: 'form', dialog: 'dialog' },
    ...{ progress: 'progressbar', output: 'status', img: 'img', h1: 'heading', h2: 'heading', h3: 'heading' },
  }),
);
const UNSEEN = /^(head|script|style|template|noscript|textarea|select|title)$/;

/** The texts and roles of one snapshot, in order. A role comes with the first words inside it. */
function sightsOf({ nodes, frames }: Snapshots, index: number): Sight[] {
  const sights: Sight[] = [];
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
    const sight: Sight = { role, name: role && (attributes['aria-label'] ?? attributes.alt) };
    const position = sights.length;
    const words = inside.map(visit).find(Boolean);
    sight.text = own || words;
    if (own || (role && (words || sight.name)) || role === 'progressbar') sights.splice(position, 0, sight);
    return sight.text ?? sight.name;
  };
  if (index >= 0) visit(frames[index]!.root);
  return sights;
}

export const sightKey = ({ role, name, text }: Sight): string => JSON.stringify([role, name, text]);

function without(sights: Sight[], others: Sight[]): Sight[] {
  const counts = new Map<string, number>();
  for (const key of others.map(sightKey)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return sights.filter((sight) => {
    const count = counts.get(sightKey(sight)) ?? 0;
    counts.set(sightKey(sight), count - 1);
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
